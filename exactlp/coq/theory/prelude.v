(* Rocq 9 warns of spellings that Coq 8 needs, such as `From Coq`. Errors are still shown. *)
Local Set Warnings "-all".
From Coq Require Import Arith Bool List ZArith Reals Lia Lra FunctionalExtensionality.
Import ListNotations.
Local Open Scope R_scope.

(* total n f = f 0 + ... + f (n - 1). *)
Fixpoint total (n : nat) (f : nat -> R) : R := match n with 0%nat => 0 | S k => total k f + f k end.
