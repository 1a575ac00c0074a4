"""The schema, as numbered steps. A released step is never edited: add another.

Times are seconds since the epoch. `PRAGMA user_version` holds the number of steps applied.
"""

import sqlite3
from collections.abc import Callable

from bot.store.migrations.basin_tenths import correct_stored_annexes
from bot.store.migrations.first_forms import replace_first_forms
from bot.store.migrations.lifted_rules import convert_lifted_rules
from bot.store.migrations.named_chats import name_chats
from bot.store.migrations.timeline import build_timeline
from bot.store.migrations.unlisted_towns import take_level_4_from_unlisted_towns
from bot.store.migrations.working_days import leave_holidays_out

Migration = str | Callable[[sqlite3.Connection], None]  # SQL, or a function for what SQL cannot do

MIGRATIONS: tuple[Migration, ...] = (
    """
    CREATE TABLE chats (
        id INTEGER PRIMARY KEY,
        preferences TEXT NOT NULL DEFAULT '{}',
        gone_at REAL
    );
    CREATE TABLE subscriptions (
        chat INTEGER NOT NULL REFERENCES chats ON UPDATE CASCADE ON DELETE CASCADE,
        area TEXT NOT NULL,
        thread INTEGER,
        since REAL NOT NULL,
        cursor INTEGER, -- the last change dealt with; NULL until the chat has been told what is in force
        PRIMARY KEY (chat, area)
    ) WITHOUT ROWID;
    CREATE INDEX subscriptions_by_area ON subscriptions (area, cursor);
    CREATE TABLE told (
        chat INTEGER NOT NULL,
        area TEXT NOT NULL,
        kind TEXT NOT NULL,
        key TEXT NOT NULL,
        level INTEGER NOT NULL,
        gist TEXT NOT NULL,
        PRIMARY KEY (chat, area, kind, key),
        FOREIGN KEY (chat, area) REFERENCES subscriptions ON UPDATE CASCADE ON DELETE CASCADE
    ) WITHOUT ROWID;
    CREATE TABLE letters (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        chat INTEGER NOT NULL REFERENCES chats ON UPDATE CASCADE ON DELETE CASCADE,
        thread INTEGER,
        text TEXT NOT NULL,
        loud INTEGER NOT NULL,
        written REAL NOT NULL
    );
    CREATE INDEX letters_by_chat ON letters (chat);

    CREATE TABLE states (
        area TEXT NOT NULL,
        kind TEXT NOT NULL,
        key TEXT NOT NULL,
        station TEXT NOT NULL,
        level INTEGER NOT NULL,
        status TEXT NOT NULL,
        PRIMARY KEY (area, kind, key, station)
    ) WITHOUT ROWID;
    CREATE TABLE changes (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        area TEXT NOT NULL,
        kind TEXT NOT NULL,
        key TEXT NOT NULL,
        station TEXT NOT NULL,
        level INTEGER NOT NULL,
        status TEXT NOT NULL,
        reason TEXT NOT NULL,
        at REAL NOT NULL
    );
    CREATE INDEX changes_by_area ON changes (area, id);
    CREATE TABLE reports (
        area TEXT NOT NULL,
        report_group TEXT NOT NULL,
        sent REAL NOT NULL,
        source TEXT NOT NULL,
        notice TEXT NOT NULL,
        PRIMARY KEY (area, report_group)
    ) WITHOUT ROWID;

    CREATE TABLE readings (
        station TEXT NOT NULL,
        at REAL NOT NULL,
        elements TEXT NOT NULL,
        incomplete TEXT NOT NULL,
        PRIMARY KEY (station, at)
    ) WITHOUT ROWID;

    CREATE TABLE sheets (digest TEXT PRIMARY KEY, figures TEXT NOT NULL, body TEXT NOT NULL);
    CREATE TABLE holdings (
        origin TEXT NOT NULL,
        source TEXT NOT NULL,
        stamp TEXT NOT NULL,
        area TEXT NOT NULL,
        name TEXT NOT NULL,
        district TEXT NOT NULL,
        as_of TEXT NOT NULL,
        digest TEXT NOT NULL
    );
    CREATE TABLE served (area TEXT PRIMARY KEY, digest TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE annexes (
        area TEXT NOT NULL,
        number TEXT NOT NULL,
        updated TEXT NOT NULL,
        rows BLOB NOT NULL,
        PRIMARY KEY (area, number)
    );
    CREATE TABLE annex_spans (
        area TEXT NOT NULL,
        hazard TEXT NOT NULL,
        spans TEXT NOT NULL,
        PRIMARY KEY (area, hazard)
    );

    CREATE TABLE documents (name TEXT NOT NULL, key TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (name, key));
    """,
    """
    ALTER TABLE letters RENAME TO notices;
    ALTER TABLE notices RENAME COLUMN text TO body;
    UPDATE notices SET body = json_object('kind', 'worded', 'text', body);
    """,
    correct_stored_annexes,
    "ALTER TABLE subscriptions ADD COLUMN by_region INTEGER NOT NULL DEFAULT 0;",
    "ALTER TABLE subscriptions ADD COLUMN held_after INTEGER;",
    """
    CREATE TABLE own_rules (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        chat INTEGER NOT NULL REFERENCES chats ON UPDATE CASCADE ON DELETE CASCADE,
        thread INTEGER,
        name TEXT NOT NULL,
        since REAL NOT NULL,
        due REAL NOT NULL DEFAULT 0, -- when it must next be judged, even if nothing happens
        appointment REAL, -- its next time of day, or the close of its window
        broken INTEGER NOT NULL DEFAULT 0,
        body TEXT NOT NULL,
        standing TEXT NOT NULL,
        UNIQUE (chat, name)
    );
    CREATE INDEX own_rules_by_due ON own_rules (due);
    CREATE INDEX own_rules_by_appointment ON own_rules (appointment) WHERE appointment IS NOT NULL;
    CREATE TABLE rule_areas (
        code TEXT NOT NULL,
        rule INTEGER NOT NULL REFERENCES own_rules ON DELETE CASCADE,
        PRIMARY KEY (code, rule)
    ) WITHOUT ROWID;
    CREATE INDEX rule_areas_by_rule ON rule_areas (rule);
    CREATE TABLE rule_stations (
        code TEXT NOT NULL,
        rule INTEGER NOT NULL REFERENCES own_rules ON DELETE CASCADE,
        PRIMARY KEY (code, rule)
    ) WITHOUT ROWID;
    CREATE INDEX rule_stations_by_rule ON rule_stations (rule);
    CREATE TABLE rule_events (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        chat INTEGER NOT NULL REFERENCES chats ON UPDATE CASCADE ON DELETE CASCADE,
        rule INTEGER NOT NULL, -- which may since have been deleted
        at REAL NOT NULL,
        gravity INTEGER NOT NULL,
        untold INTEGER NOT NULL,
        body TEXT NOT NULL
    );
    CREATE INDEX rule_events_by_chat ON rule_events (chat, at);
    CREATE INDEX rule_events_untold ON rule_events (chat, gravity) WHERE untold;
    """,
    """
    CREATE TABLE daily_totals (
        station TEXT NOT NULL,
        day TEXT NOT NULL, -- in JST, as 2026-07-01
        totals TEXT NOT NULL,
        PRIMARY KEY (station, day)
    ) WITHOUT ROWID;
    """,
    # The log was kept for 90 days, so it speaks for no more than that before the last poll.
    """
    WITH pruned (day) AS (
        SELECT julianday(json_extract(body, '$.everywhere')) - 90 FROM documents WHERE name = 'confirmations'
    )
    UPDATE documents SET body = json_set(
        body, '$.began', (SELECT strftime('%Y-%m-%dT%H:%M:%S+09:00', day, '+9 hours') FROM pruned)
    )
    WHERE name = 'coverage' AND julianday(json_extract(body, '$.began')) < (SELECT day FROM pruned);
    """,
    """
    CREATE TABLE rule_drafts (
        chat INTEGER NOT NULL,
        ticket TEXT NOT NULL,
        made_at REAL NOT NULL,
        body TEXT NOT NULL,
        UNIQUE (chat, ticket)
    );
    """,
    convert_lifted_rules,
    take_level_4_from_unlisted_towns,
    build_timeline,
    name_chats,
    """
    CREATE TABLE sent_messages (
        chat TEXT NOT NULL,
        id INTEGER NOT NULL, -- in its channel
        about TEXT NOT NULL, -- a request, as a button would carry it
        at REAL NOT NULL,
        PRIMARY KEY (chat, id)
    ) WITHOUT ROWID;
    CREATE INDEX sent_messages_by_time ON sent_messages (at);
    """,
    replace_first_forms,
    leave_holidays_out,
    """
    ALTER TABLE own_rules ADD COLUMN pause_begins REAL; -- NULL once it has begun
    ALTER TABLE own_rules ADD COLUMN pause_ends REAL;
    """,
)
