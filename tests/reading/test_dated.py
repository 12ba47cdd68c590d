"""Tracker exports and other lists with one dated row a defect."""

import json
from datetime import date, datetime, timedelta

import pytest

from srel import FailureCounts

# 5 February 2024 at 06:00 and 14 March at 18:00, as days from the first midnight.
TIMES = [0.25, 38.75]


def export(*cells, heading="Created"):
    return f"Key,{heading}\n" + "".join(f'A-{i},"{cell}"\n' for i, cell in enumerate(cells))


@pytest.mark.parametrize(
    "cells",
    [
        ("05/Feb/24 6:00 AM", "14/Mar/24 6:00 PM"),
        ("2/5/2024 6:00:00 AM", "3/14/2024 6:00:00\u202fPM"),
        ("05/02/2024 06:00 a. m.", "14/03/2024 06:00 p. m."),
        ("05-02-2024 06:00", "14-03-2024 18:00"),
        ("05/02/24 06:00", "14/03/24 18:00"),
        ("05/02/2024 06:00 h", "14/03/2024 18:00 h"),
        ("05.02.2024, 06:00 Uhr", "14.03.2024, 18:00 Uhr"),
        ("5.2.2024 6.00.00", "14.3.2024 18.00.00"),
        ("2024.02.05. 06:00", "2024.03.14. 18:00"),
        ("2024. 2. 5. 오전 6:00", "2024. 3. 14. 오후 6:00"),
        ("2024年2月5日 6時00分", "2024年3月14日 18時00分"),
        ("05/二月/24 6:00 上午", "14/三月/24 6:00 下午"),
        ("05/2月/24 6:00 上午", "14/3月/24 6:00 下午"),
        ("05/lut/24 6:00 AM", "14/mar/24 6:00 PM"),
        ("05/Feb/24 06:00", "14/Mär/24 18:00"),
        ("05/Feb/24 06:00", "14/Mrz/24 18:00"),
        ("05/фев/24 06:00", "14/мар/24 18:00"),
        ("5. helmikuuta 2024 06:00", "14. maaliskuuta 2024 18:00"),
        ("lun, 5 de febrero de 2024 6:00", "jue, 14 de marzo de 2024 18:00"),
        ("5 février 2024 à 6h00", "14 mars 2024 à 18h00"),
        ("February 5th, 2024 at 6:00am", "March 14th, 2024 at 6:00pm"),
        ("Mon, 5 Feb 2024 07:00:00 +0100", "Thu, 14 Mar 2024 14:00:00 -0400"),
        ("Mon Feb 05 06:00:00 UTC 2024", "Thu Mar 14 18:00:00 UTC 2024"),
        ("Mon Feb 05 2024 07:00:00 GMT+0100 (CET)", "Thu Mar 14 2024 19:00:00 GMT+0100 (CET)"),
        ("2024-02-04 22:00:00 PST", "2024-03-14 11:00:00 PDT"),
        ("2024-02-05 06:00 IST", "2024-03-14 18:00 IST"),
        ("2024-02-05T11:30:00.000+0530", "2024-03-14T18:00:00.0000000Z"),
        ("20240205T060000Z", "20240314T180000Z"),
        ("45327.25", "45365.75"),
        ("45327,25", "45365,75"),
        ("1707112800", "1710439200"),
        ("1707112800000", "1710439200000"),
    ],
)
def test_each_spelling_gives_the_same_moments(read, cells):
    record = read(export(*cells))
    assert record.times == pytest.approx(TIMES)
    assert (record.unit, record.origin) == ("days", datetime(2024, 2, 5))


def test_twelve_am_is_midnight_and_twelve_pm_is_noon(read):
    assert read(export("05/Feb/24 12:00 AM", "05/Feb/24 12:00 PM")).times.tolist() == [0, 0.5]


@pytest.mark.parametrize(
    "text",
    [
        "ID,Changed Date,Created By,Created Date\n1,{late},A,{a}\n2,{late},B,{b}\n",
        "bug_id,changeddate,opendate\n1,{late},{a}\n2,{late},{b}\n",
        "Id,Date resolved,Date reported\n1,{late},{a}\n2,{late},{b}\n",
        "Id,Date (closed),Date\n1,{late},{a}\n2,{late},{b}\n",
        "#,Start date,Updated,Created,Spent time\n1,{late},{late},{a},3\n2,{late},{late},{b},1\n",
        "Summary,Created,Days,Count\nTotal,{a},3,1\nTotal is wrong,{b},1,4\n",
        "Title,Milestone created,Created At (UTC)\n# x,{late},{a}\nNote,{late},{b}\n",
        "Summary,Created,Total time,End\nx,{a},3,1\ny,{b},5,9\n",
        "Summary,Type,Source,Created\nx,Native,Synthetic,{a}\ny,Native,Synthetic,{b}\n",
        "Art,Stand,Wo,Was,Created\nBug,New,Test,Error,{a}\nBug,Open,Build,Error,{b}\n",
        "No,Failure time\n1,{a}\n2,{b}\n",
        "Date,Time,Title\n2024-02-05,06:00,x\n2024-03-14,6:00 PM,y\n",
        "{a}\n{b}\n",
        "Date found\n{a}\n{b}\n",
        "Created\nFeb 5, 2024 6:00 AM\nMar 14, 2024 6:00 PM\n",
        "id created\n1 {a}\n2 {b}\n",
        "Jira\nDisplaying 2 issues at 01/Apr/24 10:00 AM.\nKey,Created\nA-1,{a}\nA-2,{b}\n"
        "Generated at Mon Apr 01 10:00:00 UTC 2024 by Tester, One using Jira 9.4\n",
        "Key,Created,Labels\nA-1,{a},x\n,,y\nA-2,{b},z\n",
    ],
)
def test_the_creation_date_is_found_among_the_others(read, text):
    text = text.format(a="2024-02-05 06:00", b="2024-03-14 18:00", late="2024-05-01 10:00")
    assert read(text).times == pytest.approx(TIMES)


@pytest.mark.parametrize(
    "heading", ["Updated", "Resolved", "Closed Date", "Date fixed", "Due date", "Aktualisiert"]
)
def test_no_other_date_stands_in_for_creation(read, refusal, heading):
    text = export("2024-02-05 06:00", "2024-03-14 18:00", heading=heading)
    assert "creation date" in refusal(text)
    assert read(text, column=heading).times == pytest.approx(TIMES)


@pytest.mark.parametrize(
    ("encoding", "heading", "title", "kind"),
    [
        ("cp932", "作成日", "保存できない", "バグ"),
        ("gb18030", "创建于", "无法保存", "错误"),
        ("big5", "建立日期", "無法儲存", "臭蟲"),
        ("cp949", "등록", "저장 실패", "결함"),
        ("cp1251", "Создано", "Сбой", "Ошибка"),
        ("iso8859-2", "Vytvořeno", "Pád", "Chyba č"),
        ("cp1252", "Créé", "Échec", "Évolution"),
        ("cp1251", "Created", "Программа падает при сохранении файла", "Ошибка"),
        ("utf-16-le", "作成日", "保存できない", "バグ"),
        ("utf-32", "Created", "x", "Bug"),
    ],
)
def test_legacy_encodings_keep_headings_and_filter_values(read, encoding, heading, title, kind):
    rows = [f"1;{kind};{title};2024/02/05 06:00", f"2;{kind};{title};2024/03/14 18:00"]
    text = "\r\n".join([f"#;T;S;{heading}", *rows, f"3;x;{title};2024/03/15 18:00", ""])
    assert read(text.encode(encoding), where=f"T={kind}").times == pytest.approx(TIMES)


def test_polish_months_survive_a_windows_encoding(read):
    text = export("30/wrz/24 6:00 AM", "01/paź/24 6:00 PM", heading="Utworzono")
    assert read(text.encode("cp1250")).times.tolist() == [0.25, 1.75]


def issues(created, **extra):
    return [{created: t, **extra} for t in ("2024-02-05T06:00:00Z", "2024-03-14T18:00:00Z")]


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(issues("created_at", milestone={"created_at": "2020-01-01T00:00:00Z"})),
        json.dumps({"total": 2, "issues": [{"fields": i} for i in issues("created")]}),
        json.dumps({"count": 2, "value": [{"fields": i} for i in issues("System.CreatedDate")]}),
        json.dumps({"bugs": issues("creation_time", last_change_time="2025-01-01"), "faults": []}),
        json.dumps({"issues": issues("created_on", tracker={"id": 1, "name": "Bug"})}),
        json.dumps({"data": {"repository": {"issues": {"nodes": issues("createdAt")}}}}),
        "\n".join(json.dumps(i) for i in issues("createdAt", labels=[{"name": "bug"}])),
        "".join(json.dumps([i]) for i in issues("createdAt")),
    ],
)
def test_each_trackers_json(read, text):
    assert read(text).times == pytest.approx(TIMES)


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (("13/02/2024", "02/14/2024"), {}, ["Line 3", "other way round"]),
        (("13/02/2024", "14/02/2024"), {"dayfirst": False}, ["Line 2", "dayfirst"]),
        (("24/02/05", "24/02/06", "24/03/14"), {}, ["dayfirst"]),
        (("2024-02-05", "2024-02-30"), {}, ["Line 3", "2024-02-30"]),
        (("2024-02-05", "yesterday", "2024-02-06"), {}, ["Line 3", "yesterday"]),
        (("2024-02-05 06:00", "2024-02-06 25:00"), {}, ["Line 3"]),
        (("2024-02-05 06:00", "2024-02-06 06:0"), {}, ["Line 3"]),
        (("2024-02-05", "1970-01-01"), {}, ["Line 3"]),
        (("05/Feb", "06/Feb"), {}, ["Line 2", "not a date"]),
        (("05/lis/24", "06/lis/24"), {}, ["differs between languages"]),
        (("2024-02-05 06:00Z", "2024-02-06 06:00"), {}, ["Line 3", "time zone"]),
        (("2024-02", "2024-03"), {}, ["no day"]),
        (("2024-02-05",), {"start": 3}, ["start", "date"]),
        (("2024-02-05",), {"end": "2024-01-01"}, ["end", "not after"]),
        (("2024-02-05",), {"end": "01/04/2024"}, ["end", "dayfirst"]),
        (("2024-02-05",), {"start": "2024-03-01"}, ["No row", "2024-02-05"]),
    ],
)
def test_doubtful_dates_are_refused_with_place_and_cure(refusal, cells, options, words):
    message = refusal(export(*cells), **options)
    assert all(word in message for word in words), message


def test_one_telling_row_settles_the_whole_column(read):
    assert read(export("01/02/2024", "03/02/2024", "13/02/2024")).end == 13
    assert read(export("01/02/2024", "03/02/2024", "03/13/2024")).end == 72
    assert read(export("01/02/2024", "03/02/2024"), dayfirst="false").end == 61
    assert read(export("24/02/05", "24/03/14"), dayfirst=False).end == 39


@pytest.mark.parametrize(
    "end", ["2024-04-01", "1 April 2024", date(2024, 4, 1), datetime(2024, 4, 1), 20240401, "56"]
)
def test_end_means_the_midnight_that_begins_it(read, end):
    assert read(export("2024-02-05 06:00", "2024-04-01 06:00"), end=end).end == 56
    daily = read(export("2024-02-05", "2024-03-31", "2024-04-01"), end=end)
    assert daily == FailureCounts(range(1, 57), [1, *[0] * 54, 1])


def test_start_sets_the_clock_and_the_notes_count_what_it_leaves_out(read):
    record = read(export("2024-01-05 06:00", "", "2024-02-05 06:00"), start="2024-02-01")
    assert (record.times.tolist(), record.origin) == ([4.25], datetime(2024, 2, 1))
    notes = " ".join(record.notes)
    assert "1 row before start" in notes
    assert 'no date in column "Created" (line 3)' in notes
    assert "Calendar time" in notes


def test_midnight_throughout_is_no_time_of_day(read):
    record = read(export("2024-02-05 00:00:00", "2024-02-07 00:00:00"))
    assert record == FailureCounts([1, 2, 3], [1, 0, 1])


TRACKER = """Summary,Issue Type,Priority,Labels,Labels,Reporter,Created
SECRET one,Bug,High,ui,crash,PERSON,2024-02-01 06:00
SECRET two,bug ,Low,"crash,db",,PERSON,2024-02-02 06:00
SECRET three,Task,High,,,PERSON,2024-02-03 06:00
SECRET four,Défaut,=1+1,crashy,,PERSON,2024-02-04 06:00
Generated by PERSON
"""


@pytest.mark.parametrize(
    ("where", "n"),
    [
        ("Issue Type=Bug", 2),
        ("issue_type = BUG | De\u0301faut", 3),
        ("Issue Type!=Task", 3),
        (["Issue Type=Bug", "Priority=High"], 1),
        ('["Issue Type=Bug", "Priority=High"]', 1),
        ("Labels=crash", 2),
        ("Labels=", 1),
        ("Priority==1+1", 1),
    ],
)
def test_where_keeps_the_matching_rows(read, where, n):
    assert read(TRACKER, where=where).n == n


def test_notes_warn_of_mixed_types_and_hold_no_title_name_or_folder(read, tmp_path):
    notes = " ".join(read(TRACKER).notes)
    assert "mix issue types" in notes
    assert not any(word in notes for word in ("SECRET", "PERSON", str(tmp_path)))
    notes = " ".join(read(TRACKER, where="Issue Type=Bug|Bgu").notes)
    assert "mix issue types" not in notes
    assert "kept 2 of 4 rows and left out 2" in notes
    assert 'No row has "Bgu"' in notes


def hourly(n):
    return [datetime(2024, 2, 5) + timedelta(hours=7 * i) for i in range(n)]


def test_notes_warn_of_a_default_cap_and_of_a_bulk_import(read):
    def notes(moments):
        return " ".join(read(export(*moments)).notes)

    assert "limit of Jira" in notes(hourly(1000))
    assert "limit" not in notes(hourly(999))
    assert "bulk import" not in notes(hourly(40))
    assert "9 rows were created within a minute of 2024-02-05 07:00" in notes(
        hourly(40) + hourly(2)[1:] * 8
    )


def test_notes_warn_of_the_traps_in_a_github_export(read):
    rows = [{"createdAt": str(t), "state": "OPEN", "labels": []} for t in hourly(30)]
    rows[0]["pull_request"] = {"url": "x"}
    text = json.dumps({"total_count": 75, "items": rows})
    notes = " ".join(read(text).notes)
    for words in ("gh issue list", "--state all", "0 of 30", "1 pull request", "30 of the 75"):
        assert words in notes
    assert read(text, where="pull_request=").n == 29


def test_the_plain_output_of_gh_is_refused_since_its_date_is_the_last_update(refusal):
    assert "creation date" in refusal("12\tOPEN\tCrash\tbug\t2024-02-05T09:30:00Z\n" * 3)


def test_notes_point_at_a_mistyped_year(read):
    assert "line 3, 2042-01-02" in " ".join(
        read(export("2024-01-01", "2042-01-02", "2024-01-05")).notes
    )
