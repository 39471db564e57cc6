//go:build cgo && !egl

package window

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/frondlab/frond/render/internal/device/gl"
)

func TestAutoTakesShadersOnlyOnHardware(t *testing.T) {
	for _, c := range []struct {
		wanted string
		driver gl.Info
		want   string
	}{
		{"", gl.Info{Compute: true}, "compute"},
		{"auto", gl.Info{}, "vertex"},
		{"auto", gl.Info{Compute: true, Software: true}, "cpu"},
		{"vertex", gl.Info{Compute: true, Software: true}, "vertex"},
	} {
		if got := chooseBackend(c.wanted, c.driver); got != c.want {
			t.Errorf("%q on %+v: got %s, want %s", c.wanted, c.driver, got, c.want)
		}
	}
}

func TestTheReportSumsUpTheFrames(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := clock{began: time.Now()}
		// Frame n takes n ms. Each fourth has a new picture, at a shrink of 1 and of 2 in turn.
		for n := 1; n <= 200; n++ {
			began := time.Now()
			time.Sleep(time.Duration(n) * time.Millisecond)
			c.record(began, n%4 == 0, 1+n/4%2)
		}
		r := c.report()
		if r.Frames != 200 || r.Pictures != 50 || r.Shrink != 1.5 || r.FirstPicture != 1+2+3+4 {
			t.Errorf("the report is %+v", r)
		}
		if r.MedianFrame < 100 || r.MedianFrame > 101.1 || r.SlowFrame < 198 || r.SlowFrame > 198*1.011 {
			t.Errorf("the median is %v and the 99th percentile %v, want 100 and 198", r.MedianFrame, r.SlowFrame)
		}
	})
}
