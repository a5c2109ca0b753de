-- A run of format 1, stopped midway. Never regenerate this: every release must resume it.
PRAGMA application_id = 1380860258;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE finished (
        number INTEGER PRIMARY KEY, name TEXT NOT NULL, state TEXT NOT NULL, cause TEXT, warning TEXT,
        model TEXT, distance INTEGER, start_energy INTEGER, end_energy INTEGER, saddle_energy INTEGER,
        lower_bound INTEGER
    );
INSERT INTO "finished" VALUES(0,'a','proven',NULL,NULL,'pairs',8,-400,-400,0,400);
INSERT INTO "finished" VALUES(1,'b','proven',NULL,NULL,'pairs',1,-100,0,0,100);
INSERT INTO "finished" VALUES(3,'d','proven',NULL,NULL,'pairs',2,-200,0,0,200);
CREATE TABLE run (key TEXT PRIMARY KEY, value TEXT NOT NULL);
INSERT INTO "run" VALUES('settings','{"strict": false, "effort": "normal", "time_limit": null, "max_memory": 2147483648, "all_pairs": false}');
INSERT INTO "run" VALUES('input','"df06905afa08286ec7a0d4b07033597e3ac5e2f614690110a01be3ae48a2e8e2"');
INSERT INTO "run" VALUES('pairs','4');
INSERT INTO "run" VALUES('version','"1.0.0"');
INSERT INTO "run" VALUES('reports','[]');
INSERT INTO "run" VALUES('mark','{"pairs": 1, "size": 194, "crc": 1651144627}');
CREATE TABLE waiting (number INTEGER PRIMARY KEY, text BLOB NOT NULL);
INSERT INTO "waiting" VALUES(1,X'6209706169727309350931092D310930093009310931097472756509392E303030303030090930090909780A');
INSERT INTO "waiting" VALUES(3,X'6409706169727309370932092D320930093009320932097472756509392E3030303030300909300909097A0A');
COMMIT;
