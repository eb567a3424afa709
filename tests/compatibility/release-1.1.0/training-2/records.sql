BEGIN TRANSACTION;
CREATE TABLE attempts (
            id TEXT PRIMARY KEY,
            exercise TEXT NOT NULL REFERENCES exercises,
            finished INTEGER NOT NULL,
            body TEXT NOT NULL
        );
INSERT INTO "attempts" VALUES('f6c4458bf55343b8a7dca08a16aca15c','ae2872658f36eb0e0764674ab276259fb6490817168658d76a6cbb0309cf57a1',1,'{"id":"f6c4458bf55343b8a7dca08a16aca15c","trainee":"Trainee One","started":"2026-06-01T09:00:00+00:00","clock":1500,"spent":600,"submitted":true,"log":[{"kind":"move","at":640,"id":"B","time":1070},{"kind":"move","at":680,"id":"B","time":1050},{"kind":"hint","at":760,"step":2,"text":"Move B.","ids":["B"]},{"kind":"move","at":760,"id":"B","time":1140},{"kind":"move","at":970,"id":"B","time":1125}],"score":{"safe":true,"cost":85.0,"target":58.0,"proved":true,"deductions":[{"points":31,"reason":"At 00:16:10 you gave B 00:18:45, so it passed 1:25 late. The best plan has it 0:35 earlier.","moment":{"at":970,"step":4}},{"points":2,"reason":"The conflict of A and B arose at 00:10:40 and stood for 2:00.","moment":{"at":640,"step":0}},{"points":3,"reason":"Late: at 00:16:10 you gave B 00:18:45, with 0:50 to spare.","moment":{"at":970,"step":4}},{"points":3,"reason":"Hint 1: which aircraft to move.","moment":{"at":760,"step":2}}]},"timed_out":true,"abandoned":false,"interruptions":1,"signed_as":"Trainee 1"}');
INSERT INTO "attempts" VALUES('12f75a1328cc4b798f5caf89695ebeb9','ae2872658f36eb0e0764674ab276259fb6490817168658d76a6cbb0309cf57a1',1,'{"id":"12f75a1328cc4b798f5caf89695ebeb9","trainee":"Trainee Two","started":"2026-06-01T10:00:00+00:00","clock":640,"spent":40,"submitted":false,"log":[{"kind":"hint","at":640,"step":2,"text":"Move B.","ids":["B"]}],"score":null,"timed_out":false,"abandoned":true,"interruptions":0,"signed_as":""}');
CREATE TABLE exercises (digest TEXT PRIMARY KEY, body TEXT NOT NULL);
INSERT INTO "exercises" VALUES('ae2872658f36eb0e0764674ab276259fb6490817168658d76a6cbb0309cf57a1','{"format":"mergepoint-exercise","version":2,"title":"Inspection","time_limit":600,"aids":{"conflicts":true,"hints":true,"cost":true},"scoring":{"tolerance":8,"pass_mark":60,"revised":2,"late":3,"standing":2},"exam":{"salt":"22d020262be79f0d","digest":"89459bcee99f6c39b7a31c655b8edf3658a84d787fb07363d63c3046a968ac96"},"live":{"horizon":600,"freeze":120},"events":[{"kind":"closure","at":660,"start":1700,"end":1800}],"scenario":{"format":"mergepoint-scenario","version":1,"separation":{"seconds":90},"criterion":{"kind":"absolute"},"aircraft":[{"id":"A","nominal":1000,"accelerate":0,"decelerate":600},{"id":"B","nominal":1040,"accelerate":0,"decelerate":600},{"id":"C","nominal":1500,"accelerate":0,"decelerate":600}]}}');
CREATE TABLE opened (exercise TEXT PRIMARY KEY REFERENCES exercises);
INSERT INTO "opened" VALUES('ae2872658f36eb0e0764674ab276259fb6490817168658d76a6cbb0309cf57a1');
CREATE TABLE released (attempt TEXT PRIMARY KEY);
INSERT INTO "released" VALUES('f6c4458bf55343b8a7dca08a16aca15c');
COMMIT;
PRAGMA user_version = 2;
