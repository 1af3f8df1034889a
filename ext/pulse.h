/* Lets a kernel that runs without the GIL be stopped: every few milliseconds of work it calls `poll`. */
#ifndef EXACTLP_PULSE_H
#define EXACTLP_PULSE_H

#include <stdint.h>

enum { RUNNING, FINISHED_EARLY, STOPPED, OUT_OF_MEMORY };

typedef struct {
    int (*poll)(void *context); /* Non-zero means stop. */
    void *context;
    int64_t work;
    int state;
} pulse;

/* Record work, in units of about one limb product, and say whether to go on. */
static inline int pulse_beat(pulse *p, int64_t work) {
    p->work += work;
    if (p->work > 1 << 24 && p->state == RUNNING) {
        p->work = 0;
        if (p->poll(p->context)) p->state = STOPPED;
    }
    return p->state == RUNNING;
}

#endif
