"""The course. Notebook N imports `chapterN`, and nothing else but the methods and `srel.show`."""
