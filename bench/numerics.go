package bench

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/frondlab/frond/ifs/interp"
)

// This file has the workloads that give numbers. Each checks them against values known beforehand.

// roughScale is the scaling factors of figure-6.
var roughScale = []float64{0.55, 0.45, 0.45, 0.45}

func (s *session) function(w workload) (*interp.Function, error) {
	loaded, err := s.load(w, "cpu")
	if err != nil {
		return nil, err
	}
	subject, _, err := loaded.Build(0)
	if err != nil {
		return nil, err
	}
	return subject.Function()
}

// measureGrid times the library on one thread: a whole grid, and its points one at a time. The
// second takes only a sample of them, and its time is scaled up.
func (s *session) measureGrid(ctx context.Context, w workload, backend string) ([]Result, error) {
	const places, stride = 12, 101
	f, err := s.function(w)
	if err != nil {
		return nil, err
	}
	var y []float64
	together, err := s.repeat(func() (_ Result, err error) {
		var bound float64
		began := time.Now()
		if y, bound, err = f.Grid(ctx, w.count+1); err == nil && bound > 1e-12 {
			err = fmt.Errorf("the grid's error may be %.2g", bound)
		}
		return Result{Workload: w.name + "/together", Backend: backend, Median: time.Since(began).Seconds(), Points: uint64(len(y))}, err
	})
	if err != nil {
		return nil, err
	}
	alone, err := s.repeat(func() (Result, error) {
		var spent time.Duration
		for j := 0; j < len(y); j += stride {
			x := big.NewRat(int64(j), int64(w.count))
			began := time.Now()
			value, err := f.At(x, interp.Query{Places: places})
			if spent += time.Since(began); err != nil {
				return Result{}, err
			}
			if v, _ := value.Y[0].Float64(); math.Abs(v-y[j]) > 1e-12 {
				return Result{}, fmt.Errorf("at %s the grid has %v, but the value is %v", x, y[j], v)
			}
		}
		return Result{Workload: w.name + "/alone", Backend: backend, Median: spent.Seconds() * stride, Points: uint64(len(y))}, ctx.Err()
	})
	return []Result{together, alone}, err
}

// writeTable saves a CSV whose x runs from 0 to 1.
func (s *session) writeTable(y []float64) (path string, err error) {
	var text []byte
	for j, v := range y {
		text = fmt.Appendf(text, "%v,%v\n", float64(j)/float64(len(y)-1), v)
	}
	path = filepath.Join(s.folder, "table.csv")
	return path, os.WriteFile(path, text, 0o600)
}

// eachRow passes on the numbers of each row of a CSV after its header.
func eachRow(printed []byte, visit func(row []float64)) error {
	lines := bufio.NewScanner(bytes.NewReader(printed))
	for lines.Scan(); lines.Scan(); {
		var row []float64
		for field := range strings.SplitSeq(lines.Text(), ",") {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return err
			}
			row = append(row, v)
		}
		visit(row)
	}
	return lines.Err()
}

// measureFit times frond fit on samples of figure-6, whose scaling factors it must find.
func (s *session) measureFit(ctx context.Context, w workload, backend string) ([]Result, error) {
	f, err := s.function(w)
	if err != nil {
		return nil, err
	}
	y, _, err := f.Grid(ctx, w.count+1)
	if err != nil {
		return nil, err
	}
	path, err := s.writeTable(y)
	if err != nil {
		return nil, err
	}
	result, err := s.inTurns(ctx, func(b build) (Result, error) {
		printed, seconds, err := s.timeCommand(ctx, nil, b.program, "fit", path, "--json")
		var report struct{ Scale []float64 }
		if err == nil {
			err = json.Unmarshal(printed, &report)
		}
		if err == nil && !slices.EqualFunc(report.Scale, roughScale, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6 }) {
			err = fmt.Errorf("the fit has the factors %v, not %v", report.Scale, roughScale)
		}
		return Result{Workload: w.name, Backend: backend, Median: seconds, PeakBytes: s.peak}, err
	})
	return []Result{result}, err
}

// measureLevel times frond eval on the gasket's V_m, which has 3(3^m + 1)/2 vertices. In pcf-figure-3
// the one at (1/8, 0) has the value 14/125.
func (s *session) measureLevel(ctx context.Context, w workload, backend string) ([]Result, error) {
	result, err := s.inTurns(ctx, func(b build) (Result, error) {
		printed, seconds, err := s.timeCommand(ctx, nil, b.program, "eval", w.scene, fmt.Sprint("--level=", w.count))
		rows, value := 0.0, math.NaN()
		err = errors.Join(err, eachRow(printed, func(row []float64) {
			if rows++; row[0] == 0.125 && row[1] == 0 {
				value = row[2]
			}
		}))
		if err == nil && (rows != 1.5*(math.Pow(3, float64(w.count))+1) || !(math.Abs(value-14.0/125) < 1e-12)) {
			err = fmt.Errorf("there are %.0f vertices, with the value %v at (1/8, 0)", rows, value)
		}
		return Result{Workload: w.name, Backend: backend, Median: seconds, Points: uint64(rows), PeakBytes: s.peak}, err
	})
	return []Result{result}, err
}
