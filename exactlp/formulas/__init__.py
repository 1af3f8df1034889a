"""The least gamma as a function of one parameter.

Solve at one value, keep the rows that are tight there, and solve those again with the parameter left open.
That holds until a weight or a multiplier reaches 0, or another row becomes tight. Prove it on that span, and
go on with what is left of the range.

    quotient     rational functions, in which all of this is computed
    family       a claim's rows as functions of the parameter
    paths        one variable in which the parameter and a square root of it are both rational
    contacts     the places at which rows are tight, and how they move
    vertex       the values and the evidence, as functions
    ends         squares for a row that touches 0 at the end of a span
    slices       proofs for all loads and a whole span
    critical     where a row can begin to touch 0
    extent       how far the values hold
    choices      which values to take, where many reach the limit
    expression   the text of a function, with its values
    naming       a function as a paper would print it
    spans        from one value of the parameter to a proved span around it
    certificate  writing the spans down
    gaps         what no span covers yet, and where to try next
    cover        the spans of a whole range
    result       `Formula` and its pieces

All of it is a search. A piece is called proved only once the checker has accepted it.
"""
