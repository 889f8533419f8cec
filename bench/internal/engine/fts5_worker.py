"""The worker for SQLite FTS5. Package worker describes its arguments and requests."""

from __future__ import annotations

import os
import sqlite3
import sys
import time
from collections.abc import Iterator

CREATE = "CREATE VIRTUAL TABLE passages USING fts5(body, tokenize = 'unicode61 remove_diacritics 2')"
MATCHING = "FROM passages WHERE passages MATCH ?"
BEST = MATCHING + " ORDER BY rank LIMIT 10"
MARK = "<mark>"
COUNT = f"SELECT count(*) {MATCHING}"
TOP = f"SELECT rowid {BEST}"
SNIPPETS = f"SELECT rowid, snippet(passages, 0, '{MARK}', '</mark>', '', 24) {BEST}"


def connect(store: str) -> sqlite3.Connection:
    return sqlite3.connect(os.path.join(store, "passages.sqlite"))


def print_version() -> None:
    try:
        sqlite3.connect(":memory:").execute(CREATE)
    except sqlite3.Error as error:
        sys.exit(f"SQLite {sqlite3.sqlite_version} lacks a recent FTS5: {error}")
    print(f"SQLite {sqlite3.sqlite_version}, Python {sys.version.split()[0]}")


def read_passages(path: str) -> Iterator[tuple[str]]:
    with open(path, "rb") as file:
        while size := file.read(4):
            yield (file.read(int.from_bytes(size, "big")).decode(),)


def build(store: str, passages: str) -> None:
    start = time.perf_counter()
    database = connect(store)
    with database:
        database.execute(CREATE)
        database.executemany("INSERT INTO passages (body) VALUES (?)", read_passages(passages))
        database.execute("INSERT INTO passages (passages) VALUES ('optimize')")
    # Gives back the pages that merging freed.
    database.execute("VACUUM")
    database.close()
    print(time.perf_counter() - start)


def expression(kind: str, words: list[str]) -> str:
    quoted = [f'"{word}"' for word in words]
    if kind == "near":
        # FTS5 counts the words in between.
        return f"NEAR({' '.join(quoted)}, 4)"
    if kind == "prefix":
        return quoted[0] + " *"
    return {"word": "", "and": " AND ", "or": " OR ", "phrase": " + "}[kind].join(quoted)


def answer(cursor: sqlite3.Cursor, mode: str, query: str) -> int:
    if mode == "count":
        return int(cursor.execute(COUNT, (query,)).fetchone()[0])
    if mode == "top":
        return len(cursor.execute(TOP, (query,)).fetchall())
    return sum(MARK in snippet for _, snippet in cursor.execute(SNIPPETS, (query,)))


def serve(store: str) -> None:
    cursor = connect(store).cursor()
    # The other engines map their files too, and take no lock for each query.
    cursor.execute(f"PRAGMA mmap_size = {1 << 40}")
    cursor.execute("PRAGMA locking_mode = EXCLUSIVE")
    for request in sys.stdin:
        mode, kind, seconds, *fields = request.rstrip("\n").split("\t")
        queries = [expression(kind, words.split(" ")) for words in fields]
        done, start = 0, time.perf_counter()
        while True:
            answers = [answer(cursor, mode, query) for query in queries]
            done += len(queries)
            elapsed = time.perf_counter() - start
            if elapsed >= float(seconds):
                break
        print(elapsed / done, *answers, flush=True)


if __name__ == "__main__":
    if sys.argv[1] == "version":
        print_version()
    elif sys.argv[1] == "build":
        build(sys.argv[2], sys.argv[3])
    else:
        serve(sys.argv[2])
