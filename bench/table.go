package bench

import (
	"context"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// tableScale is the scaling factor of the function through a long table.
const tableScale = 0.3

// measureTable times frond eval and frond render on a function through a random walk that ends
// where it began.
func (s *session) measureTable(ctx context.Context, w workload, backend string) (results []Result, err error) {
	// Every third point of the grid is one of the table's.
	const grid = 3000
	random, y := rand.New(rand.NewPCG(1, 1)), make([]float64, w.count+1)
	for j := range w.count {
		y[j+1] = y[j] + random.NormFloat64()/math.Sqrt(float64(w.count))
	}
	for j, last := 0, y[w.count]; j <= w.count; j++ {
		y[j] -= last * (float64(j) / float64(w.count))
	}
	table, err := s.writeTable(y)
	if err != nil {
		return nil, err
	}
	scale, picture := fmt.Sprint("--scale=", tableScale), filepath.Join(s.folder, "picture.png")
	values, err := s.inTurns(ctx, func(b build) (Result, error) {
		printed, seconds, err := s.timeCommand(ctx, nil, b.program, "eval", table, scale, fmt.Sprint("--grid=", grid+1))
		rows, right := 0, 0
		err = errors.Join(err, eachRow(printed, func(row []float64) {
			if rows%3 == 0 && rows <= grid && math.Abs(row[1]-y[rows*w.count/grid]) < 1e-12 {
				right++
			}
			rows++
		}))
		if err == nil && right != grid/3+1 {
			err = errors.New("the function misses points of its table")
		}
		return Result{Workload: w.name + "/eval", Backend: backend, Median: seconds, PeakBytes: s.peak}, err
	})
	if err != nil {
		return nil, err
	}
	drawn, err := s.inTurns(ctx, func(b build) (Result, error) {
		_, seconds, err := s.timeCommand(ctx, nil, b.program, "render", table, scale, "--backend", backend, "-o", picture,
			"--bare", "--window=0,1,-2,2", "--size=1000x1000", "--line-width=1")
		if err == nil {
			err = checkBand(picture, y)
		}
		return Result{Workload: w.name + "/render", Backend: backend, Median: seconds, PeakBytes: s.peak}, err
	})
	return []Result{values, drawn, combine(w.name, values, drawn)}, err
}

// checkBand stands in for the reference, which cannot enumerate so many maps. Each cell holds the
// whole graph, scaled, so a column is inked from its least y plus the scaled minimum to its
// greatest y plus the scaled maximum. Those extremes are the table's over 1 - scale.
func checkBand(path string, y []float64) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	picture, err := png.Decode(file)
	if err = errors.Join(err, file.Close()); err != nil {
		return err
	}
	size, cells := picture.Bounds().Size(), len(y)-1
	below, above := slices.Min(y)*tableScale/(1-tableScale), slices.Max(y)*tableScale/(1-tableScale)
	// band is the rows that the set has in columns from one edge to another.
	band := func(from, to int) (top, bottom float64) {
		part := y[max(from, 0)*cells/size.X : min(to, size.X)*cells/size.X+1]
		return (2 - slices.Max(part) - above) / 4 * float64(size.Y), (2 - slices.Min(part) - below) / 4 * float64(size.Y)
	}
	for column := range size.X {
		top, bottom := band(column, column+1)
		highest, lowest := band(column-1, column+2)
		for row := range size.Y {
			inked, at := color.GrayModel.Convert(picture.At(column, row)).(color.Gray).Y < 200, float64(row)+0.5
			if inked && (at < highest-2 || at > lowest+2) || !inked && at > top+4 && at < bottom-4 {
				return fmt.Errorf("the picture is wrong at pixel %d, %d", column, row)
			}
		}
	}
	return nil
}
