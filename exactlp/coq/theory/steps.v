(* ---- The steps of a certificate, and a checker of them that is proved sound. ---- *)

Inductive step :=
| Done
| Empty
| Zero (a : nat)
| Peel (a : nat)
| Split (a b : nat)
| Cut (a : nat) (c : number) (d : positive)
| Scale (c : number) (d : positive)
| Square (root factor : expr)
| Condition (i : nat) (factor : expr).

Record goal := { whole_in : nat -> bool; slack : fraction; conditions : list fraction }.

Definition update {A} (x : nat -> A) (a : nat) (v : A) (i : nat) : A := if (i =? a)%nat then v else x i.

Lemma update_same {A} (x : nat -> A) a v : update x a v a = v.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_other {A} (x : nat -> A) a v i : i <> a -> update x a v i = x i.
Proof. unfold update. now intros ->%Nat.eqb_neq. Qed.

Lemma fits_real whole x a : fits whole x -> fits (update whole a false) x.
Proof. intros X i. unfold update. destruct (i =? a)%nat; [apply ranges_real, Rle_ge |]; apply X. Qed.

Section Steps.
Variables (F : number_field) (t : R).
Hypothesis Described : describes F t.

Definition holds_at (g : goal) (x : point) :=
  Forall (fun c => 0 <= worth t c x) (conditions g) -> 0 <= worth t (slack g) x.

Definition holds (g : goal) := forall x, fits (whole_in g) x -> holds_at g x.

Definition changed (g : goal) whole a top bottom : goal :=
  {| whole_in := whole; slack := put F a top bottom (slack g);
     conditions := map (put F a top bottom) (conditions g) |}.

Definition at_zero g a := changed g (whole_in g) a (integer 0) (integer 1).

Definition shifted g whole a amount := changed g whole a (fadd F (variable a) amount) (integer 1).

Definition with_slack g f := {| whole_in := whole_in g; slack := f; conditions := conditions g |}.

(* The condition c has no positive coefficient, and a negative one on the variable a. *)
Definition forbids (a : nat) (c : fraction) : bool :=
  let powers := by_power a (fst (fopp F c)) in
  forallb (no_negative F) powers && above_zero F (nth 1 powers (Const [])).

Definition subgoals (variables : list fraction) (s : step) (g : goal) : option (list goal) :=
  let whole := whole_in g in
  match s with
  | Done => if no_negative F (fst (slack g)) then Some [] else None
  | Empty => if existsb (fun c => above_zero F (fst (fopp F c))) (conditions g) then Some [] else None
  | Zero a => if existsb (forbids a) (conditions g) then Some [at_zero g a] else None
  | Peel a => if whole a then Some [at_zero g a; shifted g whole a (integer 1)] else None
  | Split a b =>
      if (a =? b)%nat then None
      else if whole a && whole b
      then Some [shifted g whole a (variable b); shifted g whole b (fadd F (variable a) (integer 1))]
      else let real := update (update whole a false) b false in
           Some [shifted g real a (variable b); shifted g real b (variable a)]
  | Cut a c d =>
      let m := (Const c, d) in
      if negb (whole a) || is_natural whole (Const c) d
      then Some [changed g (update whole a false) a (fmul F m (variable a)) (fadd F (integer 1) (variable a));
                 shifted g whole a m]
      else None
  | Scale c d =>
      let m := (Const c, d) in
      if above_zero F (fst m) then Some [with_slack g (fmul F m (slack g))] else None
  | Square root factor =>
      match expand F whole [] variables root, expand F whole [] variables factor with
      | Some l, Some q => Some [with_slack g q; with_slack g (fsub F (slack g) (fmul F (fmul F l l) q))]
      | _, _ => None
      end
  | Condition i factor =>
      match nth_error (conditions g) i, expand F whole [] variables factor with
      | Some c, Some m => Some [with_slack g m; with_slack g (fsub F (slack g) (fmul F c m))]
      | _, _ => None
      end
  end.

Lemma changed_ok g whole a top bottom x v : holds (changed g whole a top bottom) ->
  fits whole x -> ranges (whole a) v -> 0 < worth t bottom (update x a v) ->
  worth t top (update x a v) = x a * worth t bottom (update x a v) -> holds_at g x.
Proof.
  intros Holds X V Bottom Top Conditions.
  pose proof (put_ok F t Described a top bottom x _ (update_other x a v) Bottom Top) as Put.
  apply Put, Holds.
  - intros i. unfold update. destruct (Nat.eqb_spec i a) as [-> |]; [exact V | apply X].
  - apply Forall_forall. intros c (d & <- & D)%in_map_iff. apply Put. rewrite Forall_forall in Conditions.
    auto.
Qed.

Lemma at_zero_ok g a x : holds (at_zero g a) -> fits (whole_in g) x -> x a = 0 -> holds_at g x.
Proof. intros Holds X A. apply (changed_ok _ _ _ _ _ _ 0 Holds X (ranges_0 _)); rewrite !integer_ok; lra. Qed.

Lemma shifted_ok g whole a amount x m : holds (shifted g whole a amount) -> fits whole x ->
  ranges (whole a) (x a - m) -> worth t amount (update x a (x a - m)) = m -> holds_at g x.
Proof.
  intros Holds X V M. apply (changed_ok _ _ _ _ _ _ _ Holds X V); rewrite integer_ok; [lra |].
  rewrite fadd_ok, variable_ok, update_same, M by assumption. ring.
Qed.

Lemma forbids_ok a c whole x : fits whole x -> forbids a c = true -> 0 <= worth t c x -> x a = 0.
Proof.
  intros Fits [All Linear]%andb_prop Holds. assert (X : forall i, 0 <= x i) by apply Fits.
  assert (Series : forall ps, forallb (no_negative F) ps = true -> 0 <= series t ps x (x a)).
  { induction ps as [| p ps IH]; [intros _; apply Rle_refl | intros [P Ps]%andb_prop].
    apply Rplus_le_le_0_compat; [apply (no_negative_ok F) | apply Rmult_le_pos]; auto. }
  assert (Sign : value t (fst (fopp F c)) x <= 0).
  { pose proof (fopp_ok F t Described c x) as Opposite. unfold worth at 1 in Opposite.
    pose proof (Rinv_0_lt_compat _ (denominator_positive (snd (fopp F c)))). unfold Rdiv in Opposite. nra. }
  rewrite (by_power_ok t _ a x x) in Sign by reflexivity. apply (above_zero_ok F t Described _ x X) in Linear.
  destruct (by_power a _) as [| p0 [| p1 ps]]; cbn [nth value at_point] in Linear; try lra.
  apply andb_prop in All as [P0 [_ Ps%Series]%andb_prop]. apply (no_negative_ok F t Described _ x X) in P0.
  cbn [series] in Sign. specialize (X a). pose proof (Rmult_le_pos _ _ X (Rmult_le_pos _ _ X Ps)).
  apply Rle_antisym; [apply Rmult_le_reg_r with (1 := Linear); lra | exact X].
Qed.

Lemma both {A} (P : A -> Prop) a b : Forall P [a; b] -> P a /\ P b.
Proof. intros All. split; [| apply Forall_inv_tail in All]; exact (Forall_inv All). Qed.

Lemma subgoals_ok variables s g goals : subgoals variables s g = Some goals -> Forall holds goals -> holds g.
Proof.
  intros E All x X. destruct s as [| | a | a | a b | a c d | c d | root factor | i factor];
    cbn [subgoals] in E.
  - destruct (no_negative F _) eqn:N in E; [| discriminate]. intros _. eapply worth_nonnegative; eauto.
  - destruct (existsb _ _) eqn:N in E; [| discriminate]. apply existsb_exists in N as (c & C & N).
    apply (worth_positive F t Described _ _ _ X) in N. rewrite fopp_ok in N by assumption.
    intros Conditions. rewrite Forall_forall in Conditions. specialize (Conditions c C). lra.
  - destruct (existsb _ _) eqn:N in E; [| discriminate]. apply existsb_exists in N as (c & C & N).
    injection E as <-. intros Conditions. apply (at_zero_ok g a x (Forall_inv All) X); [| exact Conditions].
    rewrite Forall_forall in Conditions. eauto using forbids_ok.
  - destruct (whole_in g a) eqn:W; [| discriminate]. injection E as <-. apply both in All as [First Second].
    pose proof (X a) as A. rewrite W in A. destruct (whole_order _ _ A (ranges_1 _)) as [Large | [Small _]].
    + apply (shifted_ok _ _ _ _ _ 1 Second X); [now rewrite W | apply integer_ok].
    + apply (at_zero_ok _ _ _ First X). destruct A. lra.
  - destruct (Nat.eqb_spec a b) as [| Differ]; [discriminate |].
    destruct (whole_in g a && whole_in g b) eqn:W; injection E as <-; apply both in All as [First Second].
    + apply andb_prop in W as [Wa Wb]. pose proof (X a) as A. pose proof (X b) as B. rewrite Wa in A.
      rewrite Wb in B.
      destruct (whole_order _ _ A B) as [Order | Order].
      * apply (shifted_ok _ _ _ _ _ (x b) First X);
          [now rewrite Wa | rewrite variable_ok, update_other; auto].
      * apply (shifted_ok _ _ _ _ _ (x a + 1) Second X).
        -- rewrite Wb. now replace (x b - (x a + 1)) with (x b - x a - 1) by ring.
        -- rewrite fadd_ok, variable_ok, integer_ok, update_other; auto.
    + apply (fits_real _ _ a), (fits_real _ _ b) in X. destruct (Rle_dec (x b) (x a)).
      * apply (shifted_ok _ _ _ _ _ (x b) First X); [| rewrite variable_ok, update_other; auto].
        rewrite update_other, update_same by exact Differ. apply ranges_real. lra.
      * apply (shifted_ok _ _ _ _ _ (x a) Second X); [| rewrite variable_ok, update_other; auto].
        rewrite update_same. apply ranges_real. lra.
  - destruct (_ || _) eqn:W in E; [| discriminate]. injection E as <-. apply both in All as [First Second].
    set (m := worth t (Const c, d) x). pose proof (X a) as A. destruct (Rle_dec m (x a)) as [Large | Small].
    + apply (shifted_ok _ _ _ _ _ m Second X); [| reflexivity].
      destruct (whole_in g a); [| apply ranges_real; lra].
      destruct (whole_order _ m A (is_natural_ok t d _ _ _ X W)) as [Order | [Order _]]; [exact Order | lra].
    + destruct A as [A _].
      assert (V : 0 <= x a / (m - x a)) by (apply Rmult_le_pos; [| apply Rlt_le, Rinv_0_lt_compat]; lra).
      apply (changed_ok _ _ _ _ _ _ (x a / (m - x a)) First (fits_real _ _ a X));
        rewrite ?fmul_ok, ?fadd_ok, ?integer_ok, ?variable_ok, !update_same by assumption.
      * now apply ranges_real, Rle_ge.
      * lra.
      * change (worth t (Const c, d) _) with m. field. lra.
  - destruct (above_zero F _) eqn:N in E; [| discriminate]. injection E as <-. intros Conditions.
    apply (worth_positive F t Described _ _ _ X) in N. pose proof (Forall_inv All x X Conditions) as Multiple.
    cbn [with_slack slack] in Multiple. rewrite fmul_ok in Multiple by assumption.
    apply Rmult_le_reg_l with (1 := N). now rewrite Rmult_0_r.
  - destruct (expand F _ _ _ root) as [l |]; [destruct (expand F _ _ _ factor) as [q |] |]; try discriminate.
    injection E as <-. apply both in All as [First Second]. intros Conditions.
    specialize (First x X Conditions). specialize (Second x X Conditions). cbn [with_slack slack] in *.
    rewrite fsub_ok, !fmul_ok in Second by assumption.
    pose proof (Rmult_le_pos _ _ (Rle_0_sqr (worth t l x)) First) as Product. unfold Rsqr in Product. lra.
  - destruct (nth_error _ i) as [c |] eqn:C; [destruct (expand F _ _ _ factor) as [m |] |]; try discriminate.
    injection E as <-. apply both in All as [First Second]. intros Conditions.
    specialize (First x X Conditions). specialize (Second x X Conditions). cbn [with_slack slack] in *.
    rewrite fsub_ok, fmul_ok in Second by assumption. rewrite Forall_forall in Conditions.
    pose proof (Rmult_le_pos _ _ (Conditions c (nth_error_In _ _ C)) First). lra.
Qed.

(* Each step replaces the first open goal. The recursion is on the steps, so it ends. *)
Fixpoint closes (variables : list fraction) (steps : list step) (goals : list goal) : bool :=
  match steps, goals with
  | [], [] => true
  | s :: later, g :: others =>
      match subgoals variables s g with Some new => closes variables later (new ++ others) | None => false end
  | _, _ => false
  end.

Lemma closes_ok variables steps : forall goals, closes variables steps goals = true -> Forall holds goals.
Proof.
  induction steps as [| s steps IH]; intros [| g others] C; try discriminate; [constructor |].
  cbn [closes] in C. destruct (subgoals variables s g) as [new |] eqn:E; [| discriminate].
  apply IH, Forall_app in C as [New Others]. constructor; [exact (subgoals_ok _ _ _ _ E New) | exact Others].
Qed.

End Steps.
