"""Coq's verdict on files just as they are exported, and on near misses."""

import re
import subprocess

import exactlp
from exactlp.coq import coq_text

STANDARD_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "functional_extensionality_dep",
}

# The theorem as a reader would use it: on the example game, whose walk meets all its hypotheses.
APPLIED = """
Import Argument.Examples.
Goal social_cost three_players good <= 17929/34 * social_cost three_players bad.
Proof.
  apply bound; [easy | | exact a_walk | apply equilibrium_at_five_halves].
  intros r L. destruct (proj2 affine_and_unweighted r L) as (a & A & Mix).
  exists (firstn 2 a). destruct A as [| c ? C [| d ? D Rest]]; (split; [cbn; auto |]); intros x; rewrite Mix;
    try reflexivity. now destruct Rest.
Qed.
Print Assumptions bound.
"""


def test_the_cubic_walk_rests_on_the_standard_axioms_alone(coqc):
    outcome = coqc(coq_text(exactlp.bound("walk", 3).certificate) + APPLIED)
    assert outcome.returncode == 0, outcome.stderr
    axioms = set(re.findall(r"^([\w.]+)\s+:", outcome.stdout, re.MULTILINE))
    assert axioms and axioms <= STANDARD_AXIOMS


def failing_line(text, outcome):
    assert outcome.returncode == 1
    number = re.findall(r'File "./exported.v", line (\d+)', outcome.stderr)[-1]
    return text.splitlines()[int(number) - 1]


def test_a_lower_gamma_is_rejected(coqc):
    text = coq_text(exactlp.bound("walk", 3).certificate).replace("17929", "17928")
    assert "Qed" in failing_line(text, coqc(text))


def test_a_proof_without_one_of_its_cases_is_rejected(coqc):
    certificate = exactlp.bound("walk", 3).certificate
    certificate["proofs"][3].pop()
    text = coq_text(certificate)
    assert "Done]). Qed" in failing_line(text, coqc(text))


def test_a_title_and_names_stay_what_they_are(coqc):
    names = ["forall", "R", "nat", "Prop", "INR", "sum_over", "bound", "root_field", "S", "beta"]
    claim = {
        "inequality": f"sum(fix*match, fix, 1, K) + {' + '.join(names)} >= 10",
        "parameters": {"match": "integer"},
        "values": dict.fromkeys(names, 1),
    }
    title = 'Bilò *) Axiom cheat : False. (* (*) "\n\x00\udc80'
    outcome = coqc(coq_text(exactlp.verify(claim).certificate, title) + "Fail Check cheat.\n")
    assert outcome.returncode == 0, outcome.stderr


def test_coqc_prints_nothing_and_coq_8_16_has_no_warning_to_hide(coqc, tool):
    text, quiet = coq_text(exactlp.bound("poa").certificate), 'Local Set Warnings "-all".\n'
    assert text.index(quiet) < text.index("From Coq Require")
    version = subprocess.run([tool("coqc"), "--version"], capture_output=True, text=True).stdout
    outcome = coqc(text.replace(quiet, "") if "version 8.16" in version else text)
    assert (outcome.returncode, outcome.stdout, outcome.stderr) == (0, "", "")
