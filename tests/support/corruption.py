"""Hypothesis strategies for inputs that are nearly right."""

import json

from hypothesis import strategies as st

ODD = st.sampled_from(
    [
        None,
        True,
        0,
        -1,
        1e-300,
        1e300,
        10**40,
        float("nan"),
        "",
        "A",
        "\ud800",
        "both",
        [],
        {},
        [1],
        [1, 2],
    ]
)
VALUES = ODD | st.floats() | st.text(max_size=4) | st.lists(ODD, max_size=3)


@st.composite
def corrupted_documents(draw, documents):
    """With one value, at any depth, replaced, removed or moved to another key."""
    document = json.loads(json.dumps(draw(st.sampled_from(documents))))
    holder = document
    while True:
        key = draw(
            st.sampled_from(list(holder) if isinstance(holder, dict) else range(len(holder)))
        )
        if not (isinstance(holder[key], (dict, list)) and holder[key] and draw(st.integers(0, 5))):
            break
        holder = holder[key]
    how = draw(st.integers(0, 5))
    if how > 1:
        holder[key] = draw(VALUES)
    else:
        gone = holder.pop(key)
        if how and isinstance(holder, dict):
            holder[draw(st.text(max_size=3))] = gone
    return document


@st.composite
def spliced(draw, texts):
    text = draw(st.sampled_from(texts))
    start = draw(st.integers(0, len(text)))
    inserted = draw(st.text(max_size=4) | st.text(',;\t\n"-.e019 ', max_size=6))
    return text[:start] + inserted + text[start + draw(st.integers(0, 12)) :]
