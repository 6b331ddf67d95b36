"""English abbreviations, in lower case and without their last full stop.

None is also a common word, since a sentence could then never end with it.
"""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# They lead into something, so no sentence ends with them.
LEADING = _words(
    """mr mrs messrs dr drs prof rev hon gen col lt sgt capt cmdr gov sen rep pres mt
    e.g eg i.e ie cf vs viz approx incl esp vit"""
)

# The sentence ends with them if a capitalised word follows.
TRAILING = _words(
    """etc a.m p.m mg mcg µg μg kg gm ml dl cc meq mmol iu cm mm km oz lb lbs tsp tbsp
    sec min mins hr hrs wk wks mo mos yr yrs y.o tab tabs caps gtt inj soln
    b.i.d t.i.d q.i.d q.d q.o.d q.h.s q.a.m q.p.m h.s a.c p.c p.r.n n.p.o p.o p.r s.l s.c s.q
    i.v i.m i.p bid tid qid qd qhs prn po hx dx tx rx sx fx neg pos abd bilat resp temp wt ht"""
)

# They may stand inside a name, so the sentence ends only before one of STARTERS.
INNER = _words(
    """ms jr sr st ave blvd rd ft inc corp co ltd bros dept univ hosp assn govt al pt pts
    jan feb apr jun jul aug sep sept oct nov dec tue tues thu thur thurs fri
    calif fla conn mich sp spp subsp var ed eds"""
)

# These are abbreviations only before a number.
NUMBERING = _words("no nos fig figs eq eqs ref refs vol pp ch art ca mar ext tel max est")

STARTERS = _words(
    """a an the this that these those there it its he she we they i you his her our their my
    but however so then thus also if when while although after as in on at for what why how
    no not please patient pt mr mrs dr"""
)

ALL = LEADING | TRAILING | INNER
