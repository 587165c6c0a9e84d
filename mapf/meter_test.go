package mapf_test

import (
	"testing"
	"time"

	"github.com/rlrhpp/rlrhpp/mapf"
)

func TestTheTimeThatHasElapsedCountsTowardsALimit(t *testing.T) {
	for _, c := range []struct {
		limit, elapsed time.Duration
		late           bool
	}{{time.Hour, 0, false}, {time.Hour, 2 * time.Hour, true}, {0, time.Hour, false}} {
		p := mapf.Problem{Elapsed: c.elapsed}
		meter := p.StartMeter(t.Context(), mapf.Limit{Time: c.limit})
		time.Sleep(time.Microsecond)
		if meter.Late() != c.late {
			t.Errorf("%+v: got %v", c, meter.Late())
		}
	}
}
