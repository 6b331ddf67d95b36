"""Where sentences end. In each text, "|" marks an end and is taken out."""

import textwrap

import pytest

from nltk_dms import sent_tokenize
from tests.tokenize.marked import is_cut_at_the_marks, read_cases

PLAIN = [
    "It rained.| We stayed in.| Did you?| No!| Never.",
    "She paid $3.50 in 2019.| 40 people came.",
    "The results are in Table 2.| They surprised us.",
    'He said, "Go home."| She left.',
    "“Why?” she asked.| “Because!” he cried.",
    "It was late (very late).| We slept.| (Nobody woke.)| Morning came.",
    "We waited... and waited.| Nobody came.",
    "She had one rule: Never run.| He had two; both were odd.",
    "They showed The Otter and I liked it.",
    "it rained all day.| we stayed home.",
    "See https://example.org/a.b?c=1.| Then write to a.b@example.org.| Thanks.",
    "Das ist schön.| Él llegó.| Ünal left.",
    "The otter slept.\u200b| She ate.",
    "The otter slept.\u200b|She ate.",
    "It ended.\u200c\u2060|Then it began.",
    "Ｉｔ ｒａｉｎｅｄ．| Ｗｅ ｌｅｆｔ．",
]
ABBREVIATIONS = [
    "Dr. Oak met Mrs. Elm and Prof. J. R. Ash at St. Mary's.",
    "Ask Dr. Who or Ms. An.",
    "She lives on Elm Dr.| The house is blue.",
    "Take fruit, e.g. Pears, i.e. The soft kind.",
    "We sell pens, ink, etc. and paper.| We buy tins, jars, etc.| Bo sorts them.",
    "The U.S. Army and the U.S. Patent Office agreed.",
    "The U.S.'s exports fell.| The U.K.’s rose.",
    "They moved to the U.K.| She stayed.",
    "Sales fell in the U.S.| Prices were too high.",
    "We met at 5 p.m. Monday and left at 9 a.m.| It was cold.",
    "Acme Inc. said no.| So did Oak Co.| Investors were angry.",
    "See para. 2 of the lease, Art. 5, cl. 3, pp. 10-12 and Fig. S1.",
    "Read Art. IV, vol. II and para. (b) first.| She said no.| IV fluids ran.",
    "It is No. 7 in vol. 3.| She said no.| He left.",
    "As Ash et al. (2020) and Elm et al. 2021 found, E. coli grows.",
    "It opened on Jan. 5 and closed in Feb.| Nobody came.",
    "It was written by J. Ash and John F. Elm.",
    "He is taller than I.| Bo is not.",
]
CLINICAL = [
    "Pt is a 67 y.o. M with a cough.",
    "A 45 y.o. Female and a 30 yo. Hispanic man came.",
    "She is a 52y.o. F who fell.| He is 60 y.o.| He smokes.",
    "He has hepatitis C.| Treatment starts in May.",
    "She takes vitamin D.| Lisinopril was stopped.",
    "He got an A.| Mary saw a 3 yr. M child.",
    "We chose plan B.| Zoe objected.",
    "Temp was 98.6 F.| Pulse 72.| Cells grew at 37°C.| Elm counted them.",
    "Give 5 mg p.o. b.i.d. for a week, then 10 mg.| Lasix was held.",
    "Started on i.v. Zosyn and p.o. Lasix.",
    "Weight 70 kg.| PLAN: rest.",
    "Echo shows mild MR.| She is well.",
    "Seen in the ED.| CXR was clear.| BP 120/80.| HR 72.",
    "Lungs: Clear.| Heart: No murmur.",
    "Seen by [**Dr. A. Name 12**] on **DATE[Jan. 5 2020].| Stable.",
]
LAYOUT = [
    "A heading|\n\nThe text starts here",
    "CHIEF COMPLAINT|\nChest pain.|\nHISTORY|\nShe fell.",
    "Meds:|\n-aspirin daily|\n-no rash",
    "Plan:|\n- rest|\n* fluids|\n• review",
    "Plan:|\n1. Rest|\n2. Fluids and|\n3) review",
    "1. Rest at home.| 2. Drink water.",
    "IV. Methods",
    "PMH: asthma|\nDH: inhalers|\nSH: lives alone",
    "Results|\n-------|\nAll was well.",
    "She is to\nreturn soon.",
    "The staff finally con-\nfirmed the dose.|\r\nWe saw Dr.\r\nOak.",
]


@pytest.mark.parametrize("marked", PLAIN + ABBREVIATIONS + CLINICAL + LAYOUT)
def test_sentences_end_at_the_marks(twin, marked):
    expected = [sentence.strip() for sentence in marked.split("|")]
    assert twin.sentences(marked.replace("|", "")) == expected


@pytest.mark.parametrize("kind, texts", read_cases("dev").items(), ids=read_cases("dev"))
def test_each_kind_of_text(twin, kind, texts):
    assert [text for text in texts if not is_cut_at_the_marks(twin.sentences, text)] == []


@pytest.mark.parametrize("width", [20, 30, 40, 50, 60, 72, 80, 100])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", " \n  "])
def test_hard_wraps_end_no_sentence(width, line_end):
    sentences = [
        "The river keeper told Margaret Ash that otters had come back to Willow Creek last spring.",
        "Nobody in Northern Elmshire believed her until Dr. Oak brought photographs from London.",
        "They showed two adults and three cubs.",
        "Since then the Elmshire Angling Society has met every Tuesday to argue about 400 trout.",
    ]
    wrapped = line_end.join(textwrap.wrap(" ".join(sentences), width))
    assert [" ".join(sentence.split()) for sentence in sent_tokenize(wrapped)] == sentences


@pytest.mark.parametrize("text", ["", " ", "\n\n\t"])
def test_white_space_has_no_sentence(twin, text):
    assert twin.sentences(text) == []
