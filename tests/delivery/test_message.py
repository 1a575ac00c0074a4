from hypothesis import given
from hypothesis import strategies as st

from bot.channels.telegram.channel import MAX_LENGTH
from bot.delivery.message import Message, length, parts_of

LINES = st.lists(
    st.tuples(st.sampled_from("あ🟥a"), st.sampled_from([0, 1, 40, 2047, 2048, 4096, 5000])), min_size=1, max_size=8
)


@given(LINES)
def test_parts_fit_lose_nothing_and_cut_no_line_that_would_fit(shape):
    lines = [character * count for character, count in shape]
    parts = [part.text for part in parts_of(Message("\n".join(lines)), MAX_LENGTH)]
    assert all(0 < length(part) <= MAX_LENGTH for part in parts)
    assert "".join(parts).replace("\n", "") == "".join(lines)
    whole = {line for part in parts for line in part.split("\n")}
    assert all(line in whole for line in lines if 0 < length(line) <= MAX_LENGTH)
