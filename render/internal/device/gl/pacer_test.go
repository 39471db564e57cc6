package gl

import (
	"testing"
	"time"
)

func TestDispatchesSettleAtTheAimOnAnyDevice(t *testing.T) {
	for _, pointsPerSecond := range []float64{1e6, 1e8, 1e9} {
		p := pacer{aim: dispatchTime, limit: firstPoints}
		var took time.Duration
		for range 8 {
			took = time.Duration(float64(p.limit) / pointsPerSecond * float64(time.Second))
			if took > time.Second/2 {
				t.Errorf("at %g points a second, a dispatch takes %v", pointsPerSecond, took)
			}
			p.record(p.limit, took)
			p.record(1, time.Millisecond) // the tail of a batch
		}
		if took < dispatchTime/2 || took > 2*dispatchTime {
			t.Errorf("at %g points a second, dispatches settle at %v", pointsPerSecond, took)
		}
	}
}
