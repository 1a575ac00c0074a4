"""A list reaches everyone who can be reached, once, whatever the server makes of the others."""

import asyncio
import random
from collections import Counter

import pytest

from bot.channels.mail import submission, wording
from bot.channels.mail.queue import QueueingMailSender
from bot.clock import ManualClock
from bot.delivery.channel import Failure, SendError
from bot.delivery.message import Message
from bot.destinations.destination import Destination, Mailing
from bot.store import Store
from bot.store.destinations import QueuedMail
from tests.channels.mailroom import NOW, UNKNOWN, copies, staff
from tests.empty_database import provide_database
from tests.fakes.smtp import CUT, HANG, TAKE_AND_CUT, FakeSmtp
from tests.world import until

STAFF = staff(100)
DEAD = {
    "first": STAFF[:20],
    "last": STAFF[80:],
    "every fifth": STAFF[::5],
    "all but one": STAFF[:50] + STAFF[51:],
}


@pytest.fixture(params=[True, False], ids=["pipelining", "plain"])
async def smtp(request):
    async with FakeSmtp(clock=ManualClock(NOW)) as smtp:
        smtp.pipelining = request.param
        yield smtp


@pytest.fixture
def store(tmp_path):
    provide_database(tmp_path)
    store = Store(tmp_path)
    yield store.destinations
    store.database.close()


def queueing(room, store, to):
    return QueueingMailSender(Destination("参集", Mailing(tuple(to))), room.sender(to), store, room.clock)


def once_each(addresses, but=()):
    return Counter(address for address in addresses if address not in but)


@pytest.mark.parametrize("dead", DEAD.values(), ids=DEAD)
@pytest.mark.parametrize(("soft", "hard"), [(10, 20), (2, 5), (1, 1), (3, 1000)])
async def test_dead_addresses_cost_nobody_else_the_mail(smtp, room, dead, soft, hard):
    smtp.soft_errors, smtp.hard_errors = soft, hard
    smtp.replies |= dict.fromkeys(dead, UNKNOWN)
    places = [STAFF.index(address) + 1 for address in dead]
    assert await room.send(STAFF) == [wording.not_reached(places, wording.recipient_refused(550))]
    assert copies(smtp) == once_each(STAFF, but=dead)
    assert smtp.delayed <= (0 if soft == 10 else 2 * len(dead))


async def test_known_dead_addresses_are_offered_once_the_others_have_it_and_may_come_back(smtp, room):
    smtp.replies |= dict.fromkeys(STAFF[:20], UNKNOWN)
    await room.send(STAFF)
    assert Counter(smtp.offered) == once_each(STAFF)
    smtp.offered.clear()
    smtp.mails.clear()
    del smtp.replies[STAFF[3]]
    await room.send(STAFF)
    assert smtp.offered == STAFF[20:] + STAFF[:20]
    assert [mail.recipients for mail in smtp.mails] == [STAFF[20:], [STAFF[3]]]


@pytest.mark.parametrize("reply", ["452 4.5.3 No", "452 No", "552 No", "550 5.5.3 No", "451 Too many recipients"])
async def test_a_full_envelope_refuses_nobody(smtp, room, reply):
    smtp.most_recipients, smtp.too_many_recipients, smtp.most_mails = 7, reply, 2
    assert await room.send(STAFF) == []
    assert copies(smtp) == once_each(STAFF)
    assert len(smtp.offered) == 100 + 14 + smtp.pipelining


async def test_an_envelope_that_is_found_too_full_only_at_its_end_is_halved(smtp, room):
    smtp.replies["DATA"] = ["552 5.5.3 Too many recipients"] * 2
    assert await room.send(STAFF) == []
    assert [len(mail.recipients) for mail in smtp.mails] == [25] * 4


async def test_a_relay_that_wants_a_login_for_outside_addresses_still_reaches_its_own(smtp, room):
    smtp.replies[STAFF[1]] = "530 5.7.0 Authentication required"
    assert await room.send(STAFF[:3]) == [wording.not_reached([2], wording.login_needed(530))]
    assert copies(smtp) == once_each(STAFF[:3], but=[STAFF[1]])


async def test_a_552_that_is_about_the_mailbox_is_a_refusal(smtp, room):
    smtp.replies[STAFF[1]] = "552 No room"
    assert await room.send(STAFF[:3]) == [wording.not_reached([2], wording.recipient_refused(552))]
    assert copies(smtp) == once_each(STAFF[:3], but=[STAFF[1]])


@pytest.mark.parametrize("step", ["MAIL", STAFF[0], STAFF[45], STAFF[99], "DATA"])
@pytest.mark.parametrize("reply", ["421 4.3.2 Shutting down", CUT])
async def test_a_session_that_breaks_off_goes_on_in_a_new_one(smtp, room, store, step, reply):
    smtp.most_recipients = 30
    smtp.replies |= {STAFF[10]: UNKNOWN, step: [None, reply] if step in ("MAIL", "DATA") else [reply]}
    sender = queueing(room, store, STAFF)
    await sender.send(Message("警報"))
    if (step, reply) == ("DATA", CUT):
        await sender.catch_up()
    assert copies(smtp) == once_each(STAFF, but=[STAFF[10]])
    assert smtp.offered.count(STAFF[10]) == 1


@pytest.mark.parametrize("fatal", [STAFF[:1], STAFF[:20], STAFF[40:43]], ids=["one", "twenty", "three"])
async def test_addresses_at_which_the_server_always_hangs_up_cost_nobody_else_the_mail(smtp, room, fatal):
    smtp.replies |= dict.fromkeys(fatal, "421 4.3.0 Lookup failure")
    assert await room.send(STAFF)
    assert copies(smtp) == once_each(STAFF, but=fatal)


async def test_a_server_that_hangs_up_at_every_address_is_not_hammered(smtp, room):
    smtp.replies |= dict.fromkeys(STAFF, "421 4.3.0 Lookup failure")
    with pytest.raises(SendError) as raised:
        await room.send(STAFF)
    assert (raised.value.failure, len(smtp.sessions)) == (Failure.TRANSIENT, 5)


async def test_an_address_that_hangs_is_passed_over_and_left_to_the_queue(smtp, room, store, monkeypatch):
    monkeypatch.setattr(submission, "PATIENCE_SECONDS", 0.5)
    monkeypatch.setattr(submission, "SECOND_ROUND_SECONDS", 0.05)
    smtp.replies[STAFF[1]] = HANG
    sender = queueing(room, store, STAFF[:3])
    assert await sender.send(Message("警報")) == []
    assert copies(smtp) == once_each(STAFF[:3], but=[STAFF[1]])
    del smtp.replies[STAFF[1]]
    await sender.catch_up()
    assert copies(smtp) == once_each(STAFF[:3])


async def test_a_copy_in_doubt_is_repeated_three_times_marked_and_no_other_is(smtp, room, store):
    smtp.most_recipients, smtp.replies["DATA"] = 2, [TAKE_AND_CUT, None, *[TAKE_AND_CUT] * 9]
    await queueing(room, store, STAFF[:4]).send(Message("警報"))
    remarks = [remark for _ in range(6) for remark in await queueing(room, store, STAFF[:4]).catch_up()]
    assert [mail.subject for mail in smtp.mails_to(STAFF[0])] == ["警報", *["警報(再送)"] * 3]
    assert [mail.subject for mail in smtp.mails_to(STAFF[3])] == ["警報"]
    assert remarks == [wording.repeated_enough([1, 2])]


async def test_one_who_was_put_off_beside_a_copy_in_doubt_gets_no_repeat(smtp, room, store):
    smtp.replies |= {"DATA": [TAKE_AND_CUT], STAFF[1]: ["451 greylisted"]}
    sender = queueing(room, store, STAFF[:2])
    await sender.send(Message("警報"))
    await sender.catch_up()
    assert [(mail.recipients, mail.subject) for mail in smtp.mails[1:]] == [
        ([STAFF[1]], "警報"),
        ([STAFF[0]], "警報(再送)"),
    ]


async def test_a_retry_that_is_cut_short_by_a_stop_is_marked_afterwards(smtp, room, store):
    smtp.replies |= {STAFF[1]: ["451 greylisted"] * 2, "DATA": [None, HANG]}
    sender = queueing(room, store, STAFF[:2])
    await sender.send(Message("警報"))
    retry = asyncio.create_task(sender.catch_up())
    await until(lambda: not smtp.replies["DATA"])
    retry.cancel()
    await asyncio.wait([retry])
    await queueing(room, store, STAFF[:2]).catch_up()
    assert [mail.subject for mail in smtp.mails_to(STAFF[1])] == ["警報(再送)"]


async def test_a_queue_that_an_earlier_release_stored_is_sent(smtp, room, store):
    stored = '{"text": "警報", "written": "2026-01-20T03:50:00+09:00", "owed": ["663db66f4f15"]}'
    store.keep_queue(Destination("参集", Mailing(())).chat, [QueuedMail.model_validate_json(stored)])
    await queueing(room, store, STAFF[:3]).catch_up()
    assert [(mail.recipients, mail.subject) for mail in smtp.mails] == [([STAFF[1]], "警報")]


@pytest.mark.parametrize("seed", range(25))
async def test_under_any_mix_of_troubles_each_gets_each_mail_in_order_and_any_second_copy_is_marked(
    smtp, room, store, seed
):
    chance, to = random.Random(seed), STAFF[:40]
    smtp.soft_errors, smtp.hard_errors = chance.choice([(10, 20), (1, 3), (1, 1)])
    smtp.most_recipients, smtp.most_mails = chance.choice([3, 10, 100]), chance.choice([1, 2, None])
    dead = chance.sample(to, chance.choice([0, 5, 25]))
    passing = ["421 closing", "451 later", "452 4.2.2 full", CUT]
    smtp.replies |= {address: chance.choices(passing, k=2) for address in chance.sample(to, 6)}
    smtp.replies |= {step: chance.choices([*passing, None, None, None], k=4) for step in ("GREETING", "MAIL")}
    smtp.replies["DATA"] = chance.sample([*passing, TAKE_AND_CUT, None, None, None], k=6)
    smtp.replies |= dict.fromkeys(dead, UNKNOWN)
    sender = queueing(room, store, to)
    for text in ("警報", "解除"):
        repeat = False
        while True:
            try:
                await sender.send(Message(text, repeat=repeat))
                break
            except SendError as error:
                assert error.failure is not Failure.REFUSED
                repeat = repeat or error.failure is Failure.UNANSWERED
                await sender.catch_up()
    for _ in range(20):
        await sender.catch_up()
    for address in set(to) - set(dead):
        subjects = [mail.subject for mail in smtp.mails_to(address)]
        assert list(dict.fromkeys(subject[:2] for subject in subjects)) == ["警報", "解除"]
        assert subjects[-1][:2] == "解除" and max(subjects.count("警報"), subjects.count("解除")) <= 1
