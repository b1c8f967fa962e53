-- Version 2 of the store. docs/reference/saved-formats.md explains it.

CREATE TABLE IF NOT EXISTS work (
    token TEXT PRIMARY KEY,     -- random; whoever has it can open the work
    browser TEXT NOT NULL,      -- the hash of the key of the browser that may list it
    revision INTEGER NOT NULL,  -- counts the saves, so that no server writes over another's
    name TEXT NOT NULL,         -- the user's own, or empty
    title TEXT NOT NULL,
    detail TEXT NOT NULL,
    has_names INTEGER NOT NULL, -- it holds something that the user named
    studying INTEGER NOT NULL,  -- a study is under way
    changed REAL NOT NULL,      -- seconds since 1970
    seen REAL NOT NULL,         -- when a tab last had it open
    size INTEGER NOT NULL,      -- bytes, with its blobs
    parts BLOB NOT NULL,        -- JSON, compressed with zlib
    format INTEGER NOT NULL DEFAULT 1 -- the version that parts and its blobs are written in
);
CREATE INDEX IF NOT EXISTS work_by_browser ON work (browser, size);

CREATE TABLE IF NOT EXISTS blob (
    token TEXT NOT NULL REFERENCES work ON DELETE CASCADE,
    name TEXT NOT NULL,         -- the first half of the content's SHA-256
    data BLOB NOT NULL,         -- compressed with zlib
    PRIMARY KEY (token, name)
);
