package bench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
)

// A yardstick measures the L1 error of a density, the sum over pixels of |mass − true mass|,
// where the truth is too costly to compute. It is made of two pictures of the plain chaos
// game with different seeds. Each is the truth plus noise that is independent of all else,
// and nearly normal, so that such errors add in squares.
type yardstick struct {
	mean []float64
	// noise is the L1 error of either picture. That of their mean is √2 times less.
	noise float64
}

func newYardstick(a, b []float64) yardstick {
	mean := make([]float64, len(a))
	for i := range mean {
		mean[i] = (a[i] + b[i]) / 2
	}
	return yardstick{mean: mean, noise: distance(a, b) / math.Sqrt2}
}

// errorOf is the distance of a third picture from the mean, less the mean's own noise. It
// takes in bias, which comparing two seeds of that picture would miss. If the picture's errors
// are spread over the pixels otherwise than the noise is, the figure errs on the high side.
func (y yardstick) errorOf(mass []float64) float64 {
	d := distance(mass, y.mean)
	return math.Sqrt(max(0, d*d-y.noise*y.noise/2))
}

func distance(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		sum += math.Abs(a[i] - b[i])
	}
	return sum
}

// measureAccuracy finds the error that the other build has at 2^count points, and times this
// build at the fewest points that do as well. With no other build, this one's plain chaos
// game stands in. The timed picture is verified, which shows any bias that both builds share.
func (s *session) measureAccuracy(ctx context.Context, w workload, backend string) ([]Result, error) {
	other, budget := cmp.Or(s.Against, s.Program), math.Exp2(float64(w.count))
	theirs := w.withPoints(budget)
	if s.Against == "" {
		theirs = theirs.with("sampling=random")
	}
	stick, err := s.yardstickOf(ctx, other, theirs, backend)
	if err != nil && s.Against != "" {
		s.note("%s on %s was not measured, since the other build set no error to reach: %v", w.name, backend, err)
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	// The yardstick has the seeds 1 and 2.
	ours := w.with("seed=3")
	points, reached, err := fewestPoints(budget, stick.noise, func(points float64) (float64, error) {
		mass, err := s.drawMass(ctx, s.Program, ours.withPoints(points), backend)
		if err != nil {
			return 0, err
		}
		if len(mass) != len(stick.mean) {
			return 0, errors.New("the two builds draw pictures of different sizes")
		}
		return stick.errorOf(mass), nil
	})
	if err != nil {
		return nil, err
	}
	result, err := s.takeTurns(ctx, other, s.Runs, func(b build) (Result, error) {
		drawn, l1Error := ours.withPoints(points), reached
		if b.other {
			drawn, l1Error = theirs, stick.noise
		}
		r, err := s.timeRender(ctx, b, drawn, backend)
		r.L1Error = l1Error
		return r, err
	})
	return []Result{result}, err
}

// yardstickOf draws a workload's yardstick once, for all back ends.
func (s *session) yardstickOf(ctx context.Context, program string, w workload, backend string) (yardstick, error) {
	if s.yardstickFor == w.name {
		return s.yardstick, nil
	}
	a, err := s.drawMass(ctx, program, w.with("seed=1"), backend)
	if err != nil {
		return yardstick{}, err
	}
	b, err := s.drawMass(ctx, program, w.with("seed=2"), backend)
	if err != nil {
		return yardstick{}, err
	}
	s.yardstickFor, s.yardstick = w.name, newYardstick(a, b)
	return s.yardstick, nil
}

// fewestPoints finds, to a tenth, the fewest points whose error is at most the goal, and gives
// that error. It doubles up from a small share of the budget, since few points cost little,
// and then halves the last step three times.
func fewestPoints(budget, goal float64, errorAt func(points float64) (float64, error)) (points, reached float64, err error) {
	const leastShare, mostShare = 1.0 / 1024, 4
	for points = leastShare * budget; ; points *= 2 {
		reached, err = errorAt(points)
		if err != nil {
			return 0, 0, err
		}
		if reached <= goal {
			break
		}
		if points >= mostShare*budget {
			return 0, 0, fmt.Errorf("%.0f points leave an error of %.3g, and the goal is %.3g", points, reached, goal)
		}
	}
	tooFew := points / 2
	for range 3 {
		middle := math.Round(math.Sqrt(tooFew * points))
		found, err := errorAt(middle)
		if err != nil {
			return 0, 0, err
		}
		if found <= goal {
			points, reached = middle, found
		} else {
			tooFew = middle
		}
	}
	return points, reached, nil
}

// drawMass has a program draw a density, and returns the mass of each pixel.
func (s *session) drawMass(ctx context.Context, program string, w workload, backend string) ([]float64, error) {
	path := filepath.Join(s.folder, "mass.npy")
	args, err := s.renderArguments(w, backend, path)
	if err != nil {
		return nil, err
	}
	if _, _, err := s.timeCommand(ctx, w.env, program, args...); err != nil {
		return nil, err
	}
	file, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	// The header is ten bytes and a line of text. Frond writes little-endian float64.
	_, numbers, found := bytes.Cut(file[min(10, len(file)):], []byte("\n"))
	if !found {
		return nil, fmt.Errorf("%s did not write a .npy file", filepath.Base(program))
	}
	mass := make([]float64, len(numbers)/8)
	_, err = binary.Decode(numbers, binary.LittleEndian, mass)
	return mass, err
}
