package axes

import (
	"math"
	"math/big"
	"time"
)

const secondsPerDay = 24 * 60 * 60

// A stride is the step between the ticks of dates: so many months, or else seconds.
type stride struct {
	months, seconds int
	layout          string
}

var strides = func() (all []stride) {
	for _, s := range []int{1, 5, 15, 30} {
		all = append(all, stride{0, s, "15:04:05"})
	}
	for _, minutes := range []int{1, 5, 15, 30, 60, 180, 360, 720} {
		all = append(all, stride{0, 60 * minutes, "15:04"})
	}
	for _, days := range []int{1, 2, 7, 14} {
		all = append(all, stride{0, days * secondsPerDay, time.DateOnly})
	}
	for _, months := range []int{1, 2, 3, 6} {
		all = append(all, stride{months, 0, "2006-01"})
	}
	for _, years := range []int{1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000} {
		all = append(all, stride{12 * years, 0, "2006"})
	}
	return all
}()

// newDateScale is newScale for days from 1970-01-01. Below a few seconds, or beyond ten thousand
// years, it gives those numbers.
func newDateScale(from, to *big.Rat, labels float64) scale {
	a, _ := from.Float64()
	b, _ := to.Float64()
	a, b = a*secondsPerDay, b*secondsPerDay
	const shortest, furthest = 3, 3e11 // seconds
	if b-a < shortest || max(-a, b) > furthest {
		return newScale(from, to, labels)
	}
	for _, step := range strides {
		if (b-a)/step.length() <= max(labels, 2.5) {
			return step.scale(a, b)
		}
	}
	return newScale(from, to, labels)
}

// length is the mean length of the step, in seconds.
func (step stride) length() float64 {
	return float64(step.seconds) + float64(step.months)*30.44*secondsPerDay
}

// start returns a round time that is no later than a, which is in seconds from 1970.
func (step stride) start(a float64) time.Time {
	if step.months == 0 {
		return time.Unix(int64(math.Floor(a/step.length())*step.length()), 0).UTC()
	}
	year := time.Unix(int64(a), 0).UTC().Year()
	return time.Date(year-year%max(1, step.months/12), 1, 1, 0, 0, 0, 0, time.UTC)
}

func (step stride) after(t time.Time) time.Time {
	return t.AddDate(0, step.months, 0).Add(time.Duration(step.seconds) * time.Second)
}

// scale puts a tick at each step between two times, in seconds from 1970.
func (step stride) scale(a, b float64) (s scale) {
	for t := step.start(a); float64(t.Unix()) <= b; t = step.after(t) {
		at := (float64(t.Unix()) - a) / (b - a)
		if at < 0 {
			continue
		}
		s.ticks = append(s.ticks, tick{at, t.Format(step.layout)})
		if s.note == "" && step.length() < secondsPerDay {
			s.note = "from " + t.Format(time.DateOnly)
		}
	}
	return s
}

// newRowScale names the levels y = -1, -2, …, leaving some out if there are too many.
func newRowScale(from, to *big.Rat, names []string, labels float64) (s scale) {
	a, _ := from.Float64()
	b, _ := to.Float64()
	every := max(1, int(math.Ceil(min(b-a, 1e6)/max(labels, 1))))
	for i := 0; i < len(names); i += every {
		if at := (-float64(i+1) - a) / (b - a); at >= 0 && at <= 1 {
			s.ticks = append(s.ticks, tick{at, names[i]})
		}
	}
	return s
}
