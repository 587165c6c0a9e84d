package mapf

import (
	"context"
	"time"
)

// Meter holds one call to a solver to its Limit. One goroutine spends; any may ask Late.
type Meter struct {
	ctx      context.Context
	limit    Limit
	deadline time.Time
	work     int
	empty    bool // it allows no work, which a Limit cannot say
}

// StartMeter begins to meter a call.
func StartMeter(ctx context.Context, limit Limit) Meter {
	return Meter{ctx: ctx, limit: limit, deadline: time.Now().Add(limit.Time)}
}

// finishingShare is the share of a time limit that a solver keeps for what follows its search.
const finishingShare = 25

// StartMeter begins to meter a planning step. Of the limit's time it leaves out what has
// Elapsed, and a twenty-fifth, in which the solver is to notice the end and finish its plan.
func (p *Problem) StartMeter(ctx context.Context, limit Limit) Meter {
	if limit.Time > 0 {
		limit.Time = max(limit.Time-limit.Time/finishingShare-p.Elapsed, time.Nanosecond)
	}
	return StartMeter(ctx, limit)
}

// Part returns a meter for a part of the call, which ends after some searches, or when m does.
// Its work counts from 0; add it to m with Spend.
func (m *Meter) Part(searches int) Meter {
	if m.limit.Work > 0 {
		searches = min(searches, m.limit.Work-m.work)
	}
	part := Meter{ctx: m.ctx, limit: Limit{Time: m.limit.Time, Work: searches}, deadline: m.deadline}
	part.empty = searches <= 0
	return part
}

// Spend records single-robot searches.
func (m *Meter) Spend(searches int) { m.work += searches }

// Work returns the searches spent so far.
func (m *Meter) Work() int { return m.work }

// Late reports whether the time is up or the context is cancelled.
func (m *Meter) Late() bool {
	timeIsUp := m.limit.Time > 0 && time.Until(m.deadline) <= 0
	return timeIsUp || m.ctx.Err() != nil
}

// Spent reports whether the solver has to stop.
func (m *Meter) Spent() bool {
	workIsSpent := m.limit.Work > 0 && m.work >= m.limit.Work
	return workIsSpent || m.empty || m.Late()
}

// Used returns the share of the limit that is gone, from 0 up; it is 0 without a limit.
func (m *Meter) Used() float64 {
	used := 0.0
	if m.limit.Work > 0 {
		used = float64(m.work) / float64(m.limit.Work)
	}
	if m.limit.Time > 0 {
		used = max(used, 1-float64(time.Until(m.deadline))/float64(m.limit.Time))
	}
	return used
}
