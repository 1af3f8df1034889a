"""The independent checker of exactlp's certificates. Run it alone as: python checker.py CERTIFICATE

It needs Python's standard library only, shares no code with the prover, and computes with integers alone.
From a certificate it takes the claim, writes the claim's rows down again, and confirms every step.
docs/certificates.md gives the format.

A bound on games is proved in two halves. A few lines of game theory show that it holds if one inequality,
its row, holds for every resource: those lines are in `models`, and are for you to judge. That the row does
hold is then confirmed by `steps` for all loads, or by `triples` or `sequences` for n players.

Each part uses only those before it:

    faults        how a certificate is refused
    work          the limits on size and time; they can refuse a certificate, and never help one
    reading       JSON values of the expected types
    field         the one irrational number of a certificate, and the signs of polynomials in it
    polynomials   exact arithmetic
    syntax        from text to a tree
    expressions   from a tree to a polynomial
    steps         proofs that a polynomial is non-negative for all loads
    divisors      division by parameters, in a user's own rows
    games         the class of games that a claim is about
    models        the game theory: each model's row, and why it bounds the measure
    measures      which model a claim asks for, and when that model applies
    pieces        the goals of a stated potential or toll: its row, cut at its table, and its conditions
    claims        a claim's rows, values and words
    triples       the rows of n players in equilibrium
    sequences     the rows of a walk of n players
    consequences  what a row for all loads implies at a point, or in a limit
    evidence      weighted rows, which show that no better values exist
    optimality    the objective, its limit, and the values that it is least among
    statements    what each kind of certificate proves
    spans         ranges of one parameter, and the signs of functions on them
    formulas      a bound that is least for each value of a parameter
    headlines     what a valid certificate covers, in parts, for reports to put in their own words
    programs      linear programs
    verdict       `check`, and the command line
"""
