package scene

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/frondlab/frond/render/internal/value"
)

// Samples are two columns of a table, in the order of x.
type Samples struct {
	X, Y []float64
	// From and To are the first and last x, exactly.
	From, To       *big.Rat
	XLabel, YLabel string
	// Dates is set if x counts days from 1970-01-01.
	Dates    bool
	Warnings []string
}

// ReadSamples reads a table as Open does, but in float64, and so up to a greater length.
// It is for a command line; Loader.Samples takes typed values.
func ReadSamples(name string, flags [][2]string) (*Samples, error) {
	picks, _ := splitPicks(flags)
	return readSamples(name, picks)
}

func readSamples(name string, picks value.Table) (*Samples, error) {
	raw, err := readFile(name)
	if err != nil {
		return nil, &Error{Place: name, Err: err}
	}
	source, err := decode(name, raw)
	if err != nil {
		return nil, err
	}
	t, err := readTable(name, source, picks)
	if err != nil {
		return nil, err
	}
	if len(t.YNames) > 1 {
		return nil, picks["y"].Errorf("expected one column")
	}
	samples := &Samples{
		X:        make([]float64, len(t.Rows)),
		Y:        make([]float64, len(t.Rows)),
		XLabel:   asLabel(t.XName),
		YLabel:   asLabel(t.YNames[0]),
		Dates:    t.Dates,
		Warnings: t.Warnings,
	}
	for i, row := range t.Rows {
		for j, column := range [][]float64{samples.X, samples.Y} {
			column[i], err = roundCell(row[j])
			if err != nil {
				return nil, &Error{Place: fmt.Sprintf("%s:%d", name, t.Lines[i]), Err: err}
			}
		}
	}
	samples.From, _ = new(big.Rat).SetString(t.Rows[0][0])
	samples.To, _ = new(big.Rat).SetString(t.Rows[len(t.Rows)-1][0])
	return samples, nil
}

// roundCell reads a decimal or a fraction.
func roundCell(cell string) (float64, error) {
	rounded, err := strconv.ParseFloat(cell, 64)
	if err == nil {
		return rounded, nil
	}
	exact, ok := new(big.Rat).SetString(cell)
	if !ok || errors.Is(err, strconv.ErrRange) {
		return 0, fmt.Errorf("%s is beyond the range of float64", value.Quote(cell))
	}
	rounded, _ = exact.Float64()
	return rounded, nil
}
