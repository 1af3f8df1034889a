/* Enumeration of a congestion game's profiles and one-round walks.
 *
 * Every number is a natural number of W 64-bit limbs, lowest first, and arithmetic is modulo 2^(64 W).
 * The caller picks W so that every sum of costs, plus the tolerance, fits; so what is compared is exact.
 * Both searches keep their whole state in a struct, and return after a given amount of work.
 */
#ifndef EXACTLP_GAME_SEARCH_H
#define EXACTLP_GAME_SEARCH_H

#include <stdint.h>

/* Each search is compiled once for each small constant W, which unrolls the loops over limbs. */
#define GAME_INLINE static inline __attribute__((always_inline))

typedef unsigned long long limb;
typedef int64_t count;

/* A resource has three curves: l(x), (1 + epsilon) l(x) and x l(x). A row holds one number of each. */
enum { PAID, TOLERATED, SOCIAL, CURVES };

typedef struct {
    count limbs, players;
    int social_max, has_epsilon;
    const count *first_strategy; /* by player, and one past the last */
    const count *first_use;      /* by strategy, and one past the last */
    const count *resource;       /* by use */
    const count *stride;         /* by use: how many rows of the resource's table the player adds */
    const count *terms;          /* by resource: its number of coefficients, or 0 if it has a table */
    const limb *rows;            /* tables by load, and coefficients by power */
    const limb *weight;          /* by player */
    const limb *tolerance;       /* numbers at most this far apart are equal */
    count *row;                  /* by resource: its table's row for its load, or its first coefficient */
    limb *load;                  /* by resource, where it has coefficients */
    limb *spent;                 /* by resource: its SOCIAL curve at its load */
    limb *total;                 /* the sum of spent */
    limb *scratch;               /* SCRATCH numbers */
    count *choice;               /* by player: a strategy, numbered through the whole game */
    count work;
} game;

enum { FEW_LIMBS = 4 };
enum { HORNER_LOAD, HORNER_VALUE, HORNER_NEXT, OWN, OTHER, HIGHEST, SCRATCH };

GAME_INLINE void game_clear(limb *a, count W) {
    for (count i = 0; i < W; i++) a[i] = 0;
}

GAME_INLINE void game_copy(limb *a, const limb *b, count W) {
    for (count i = 0; i < W; i++) a[i] = b[i];
}

GAME_INLINE void game_add(limb *a, const limb *b, count W) {
    unsigned __int128 carry = 0;
    for (count i = 0; i < W; i++) {
        carry += (unsigned __int128)a[i] + b[i];
        a[i] = (limb)carry;
        carry >>= 64;
    }
}

GAME_INLINE void game_subtract(limb *a, const limb *b, count W) {
    limb borrow = 0;
    for (count i = 0; i < W; i++) {
        unsigned __int128 difference = (unsigned __int128)a[i] - b[i] - borrow;
        a[i] = (limb)difference;
        borrow = (limb)(difference >> 127);
    }
}

GAME_INLINE void game_add_product(limb *a, const limb *b, const limb *c, count W) {
    for (count j = 0; j < W; j++) {
        unsigned __int128 carry = 0;
        if (W > FEW_LIMBS && !c[j]) continue;
        for (count i = 0; i + j < W; i++) {
            carry += (unsigned __int128)b[i] * c[j] + a[i + j];
            a[i + j] = (limb)carry;
            carry >>= 64;
        }
    }
}

/* Whether a > b + tolerance: b + tolerance + ~a + 1 carries out exactly when it is not. */
GAME_INLINE int game_exceeds(const game *g, const limb *a, const limb *b, count W) {
    unsigned __int128 carry = 1;
    for (count i = 0; i < W; i++) carry = (carry + b[i] + g->tolerance[i] + (limb)~a[i]) >> 64;
    return !carry;
}

/* One curve of a resource at its load, plus the weight and stride of a player if weight is not NULL. */
GAME_INLINE const limb *game_curve(game *g, count e, int curve, count stride, const limb *weight, count W) {
    const limb *first = g->rows + ((g->row[e] + stride) * CURVES + curve) * W;
    count terms = g->terms[e];
    if (!terms) return first;
    limb registers[3 * FEW_LIMBS], *result = g->scratch + HORNER_VALUE * W;
    limb *load = W <= FEW_LIMBS ? registers : g->scratch + HORNER_LOAD * W, *value = load + W, *next = value + W;
    if (curve != SOCIAL) terms--; /* Only x l(x) has the highest power. */
    game_copy(load, g->load + e * W, W);
    if (weight) game_add(load, weight, W);
    game_copy(value, first + (terms - 1) * CURVES * W, W);
    for (count k = terms - 2; k >= 0; k--) {
        game_copy(next, first + k * CURVES * W, W);
        game_add_product(next, value, load, W);
        game_copy(value, next, W);
    }
    g->work += terms * W;
    game_copy(result, value, W);
    return result;
}

/* Put player p's weight on the chosen resources (sign 1) or take it off (sign -1). */
GAME_INLINE void game_shift(game *g, count p, int sign, int keep_total, count W) {
    const count first = g->first_use[g->choice[p]], end = g->first_use[g->choice[p] + 1];
    for (count u = first; u < end; u++) {
        const count e = g->resource[u];
        if (!g->terms[e]) g->row[e] += sign * g->stride[u];
        else if (sign > 0) game_add(g->load + e * W, g->weight + p * W, W);
        else game_subtract(g->load + e * W, g->weight + p * W, W);
        if (keep_total) {
            game_subtract(g->total, g->spent + e * W, W);
            game_copy(g->spent + e * W, game_curve(g, e, SOCIAL, 0, 0, W), W);
            game_add(g->total, g->spent + e * W, W);
        }
    }
    g->work += 1 + end - first;
}

/* The sum of one curve over strategy s of player p, whose weight is added first if `entering`. */
GAME_INLINE void game_price(game *g, limb *sum, count p, count s, int curve, int entering, count W) {
    const count first = g->first_use[s], end = g->first_use[s + 1];
    const limb *weight = entering ? g->weight + p * W : 0;
    game_clear(sum, W);
    for (count u = first; u < end; u++)
        game_add(sum, game_curve(g, g->resource[u], curve, entering ? g->stride[u] : 0, weight, W), W);
    g->work += 1 + end - first;
}

/* The social cost of a complete profile. */
GAME_INLINE const limb *game_social_cost(game *g, count W) {
    if (!g->social_max) return g->total;
    limb *own = g->scratch + OWN * W, *highest = g->scratch + HIGHEST * W;
    game_clear(highest, W);
    for (count p = 0; p < g->players; p++) {
        game_price(g, own, p, g->choice[p], PAID, 0, W);
        if (game_exceeds(g, own, highest, W)) game_copy(highest, own, W);
    }
    return highest;
}

/* ---- Profiles, in lexicographic order. A profile's rank is its position in that order. ---- */

enum { OPTIMUM, BEST, WORST, RECORDS };

typedef struct {
    count movers;
    const count *mover; /* the players with more than one strategy */
    count rank, equilibria;
    count restless; /* the mover who last wanted to deviate, and likely still does */
    count costly;   /* the player who last paid as much as the optimum so far */
    limb *record;   /* RECORDS social costs */
    count record_rank[RECORDS];
    count *found; /* the ranks of equilibria, if room is not 0 */
    count room, found_count;
} profile_search;

GAME_INLINE int game_can_improve(game *g, count p, count W) {
    limb *own = g->scratch + OWN * W, *other = g->scratch + OTHER * W;
    int can = 0;
    game_price(g, own, p, g->choice[p], PAID, 0, W);
    game_shift(g, p, -1, 0, W);
    for (count s = g->first_strategy[p]; s < g->first_strategy[p + 1] && !can; s++) {
        if (s == g->choice[p]) continue;
        game_price(g, other, p, s, TOLERATED, 1, W);
        can = game_exceeds(g, own, other, W);
    }
    game_shift(g, p, 1, 0, W);
    return can;
}

GAME_INLINE int game_is_equilibrium(game *g, profile_search *s, count W) {
    for (count tried = 0; tried < s->movers; tried++) {
        if (game_can_improve(g, s->mover[s->restless], W)) return 0;
        s->restless = (s->restless ? s->restless : s->movers) - 1;
    }
    return 1;
}

/* Under the social cost max, one costly player shows that a profile is no new optimum. */
GAME_INLINE int game_all_pay_less(game *g, profile_search *s, count W) {
    limb *own = g->scratch + OWN * W;
    for (count tried = 0; tried < g->players; tried++) {
        game_price(g, own, s->costly, g->choice[s->costly], PAID, 0, W);
        if (!game_exceeds(g, s->record + OPTIMUM * W, own, W)) return 0;
        s->costly = (s->costly ? s->costly : g->players) - 1;
    }
    return 1;
}

GAME_INLINE void game_record(profile_search *s, int which, const limb *cost, count W) {
    game_copy(s->record + which * W, cost, W);
    s->record_rank[which] = s->rank;
}

GAME_INLINE void game_visit(game *g, profile_search *s, count W) {
    const int stable = game_is_equilibrium(g, s, W);
    if (g->social_max && !stable && s->rank && !game_all_pay_less(g, s, W)) return;
    const limb *cost = game_social_cost(g, W);
    if (!s->rank || game_exceeds(g, s->record + OPTIMUM * W, cost, W)) game_record(s, OPTIMUM, cost, W);
    if (!stable) return;
    if (!s->equilibria || game_exceeds(g, s->record + BEST * W, cost, W)) game_record(s, BEST, cost, W);
    if (!s->equilibria || game_exceeds(g, cost, s->record + WORST * W, W)) game_record(s, WORST, cost, W);
    s->equilibria++;
    if (s->room) s->found[s->found_count++] = s->rank;
}

GAME_INLINE int game_profiles_at(game *g, profile_search *s, count budget, count W) {
    const int keep_total = !g->social_max;
    for (count p = 0; !s->rank && p < g->players; p++) {
        g->choice[p] = g->first_strategy[p];
        game_shift(g, p, 1, keep_total, W);
    }
    g->work = s->found_count = 0;
    do {
        game_visit(g, s, W);
        s->rank++;
        int carry = 1;
        for (count m = s->movers - 1; m >= 0 && carry; m--) {
            const count p = s->mover[m];
            game_shift(g, p, -1, keep_total, W);
            carry = ++g->choice[p] == g->first_strategy[p + 1];
            if (carry) g->choice[p] = g->first_strategy[p];
            game_shift(g, p, 1, keep_total, W);
        }
        if (carry) return 1;
    } while (g->work < budget && (!s->room || s->found_count < s->room));
    return 0;
}

/* ---- Walks, depth first over the states: who has entered, and with which strategy. ----
 *
 * Identical players form a group and enter in their listed order, which loses no outcome. A group's digit
 * numbers the list of its members' choices so far: 0 when empty, and d * strategies + choice + 1 after d.
 */

typedef struct {
    count state, digit; /* before the move that this frame tries */
    count group, next;  /* the move: a group, and how many strategies of its next member were tried */
    count only;         /* that member's one allowed strategy, or -1 if there are several */
} walk_frame;

typedef struct {
    count groups;
    const count *first_member; /* by group, and one past the last */
    const count *member;
    const count *place; /* by group: the value of its digit in a state */
    count *entered, *digit; /* by group */
    unsigned char *seen;    /* one bit for each state */
    count depth, states, walks;
    walk_frame *frame; /* by depth, up to the number of players */
    limb *ceiling;     /* by depth: 1 + epsilon times the cost of a best response */
    count *order;      /* by depth: the player */
    limb *worst;
    count *worst_order, *worst_choice;
} walk_search;

/* Set the most that player p accepts to pay on entering. Return the one strategy within it, else -1. */
GAME_INLINE count game_respond(game *g, count p, limb *ceiling, count W) {
    const count first = g->first_strategy[p], options = g->first_strategy[p + 1] - first;
    limb *price = g->scratch + OWN * W, *second = g->scratch + OTHER * W;
    count best = 0;
    if (options == 1) return 0;
    game_price(g, ceiling, p, first, PAID, 1, W);
    for (count t = 1; t < options; t++) {
        game_price(g, price, p, first + t, PAID, 1, W);
        if (game_exceeds(g, ceiling, price, W)) {
            game_copy(second, ceiling, W);
            game_copy(ceiling, price, W);
            best = t;
        } else if (t == 1 || game_exceeds(g, second, price, W)) {
            game_copy(second, price, W);
        }
    }
    if (g->has_epsilon) game_price(g, ceiling, p, first + best, TOLERATED, 1, W);
    return game_exceeds(g, second, ceiling, W) ? best : -1;
}

/* Advance the top frame to its next allowed move to an unseen state, and make it. */
GAME_INLINE int game_descend(game *g, walk_search *s, count W) {
    walk_frame *f = s->frame + s->depth;
    limb *ceiling = s->ceiling + s->depth * W, *own = g->scratch + OWN * W;
    for (; f->group < s->groups; f->group++, f->next = 0) {
        const count group = f->group, position = s->first_member[group] + s->entered[group];
        if (position == s->first_member[group + 1]) continue;
        const count p = s->member[position], first = g->first_strategy[p];
        const count options = g->first_strategy[p + 1] - first;
        if (!f->next) f->only = game_respond(g, p, ceiling, W);
        while (f->next < options) {
            const count t = f->only < 0 ? f->next : f->only;
            f->next = f->only < 0 ? t + 1 : options;
            const count digit = s->digit[group] * options + t + 1;
            const count state = f->state + (digit - s->digit[group]) * s->place[group];
            if (s->seen[state >> 3] >> (state & 7) & 1) continue;
            if (f->only < 0) {
                game_price(g, own, p, first + t, PAID, 1, W);
                if (game_exceeds(g, own, ceiling, W)) continue;
            }
            s->seen[state >> 3] |= (unsigned char)(1 << (state & 7));
            f->digit = s->digit[group];
            s->digit[group] = digit;
            s->entered[group]++;
            s->order[s->depth++] = p;
            s->states++;
            f[1] = (walk_frame){.state = state};
            g->choice[p] = first + t;
            game_shift(g, p, 1, !g->social_max, W);
            return 1;
        }
    }
    return 0;
}

GAME_INLINE int game_walks_at(game *g, walk_search *s, count budget, count W) {
    for (g->work = 0; g->work < budget;) {
        if (s->depth == g->players) {
            const limb *cost = game_social_cost(g, W);
            if (!s->walks++ || game_exceeds(g, cost, s->worst, W)) {
                game_copy(s->worst, cost, W);
                for (count p = 0; p < g->players; p++) {
                    s->worst_order[p] = s->order[p];
                    s->worst_choice[p] = g->choice[p] - g->first_strategy[p];
                }
            }
        } else if (game_descend(g, s, W)) {
            continue;
        }
        if (!s->depth) return 1;
        const walk_frame *f = s->frame + --s->depth;
        game_shift(g, s->order[s->depth], -1, !g->social_max, W);
        s->entered[f->group]--;
        s->digit[f->group] = f->digit;
    }
    return 0;
}

/* The searches work on copies of their structs, which no store through a pointer can alias. */
#define GAME_SEARCH(name, type)                                               \
    static int name(game *shared, type *progress, count budget) {             \
        game g = *shared;                                                     \
        type s = *progress;                                                   \
        const int done = g.limbs == 1   ? name##_at(&g, &s, budget, 1)        \
                         : g.limbs == 2 ? name##_at(&g, &s, budget, 2)        \
                         : g.limbs == 3 ? name##_at(&g, &s, budget, 3)        \
                         : g.limbs == 4 ? name##_at(&g, &s, budget, 4)        \
                                        : name##_at(&g, &s, budget, g.limbs); \
        *progress = s;                                                        \
        return done;                                                          \
    }

GAME_SEARCH(game_profiles, profile_search)
GAME_SEARCH(game_walks, walk_search)

#endif
