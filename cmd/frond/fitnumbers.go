package main

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/frondlab/frond/ifs/expr"
)

// numbersOf reads a flag's list.
func numbersOf(flag, text string) (exact []*big.Rat, rounded []float64, err error) {
	for item := range strings.SplitSeq(text, ",") {
		v, err := constantOf(item)
		if err != nil {
			return nil, nil, badInput(flag, fmt.Errorf("in %q, %w", item, err))
		}
		x, _ := v.Float64()
		if size := math.Abs(x); v.Sign() != 0 && (size < 1e-100 || size > 1e100) {
			return nil, nil, badInput(flag, fmt.Errorf("%q is not within the limits of 1e-100 and 1e100 in size; rescale it", item))
		}
		exact = append(exact, v)
		rounded = append(rounded, x)
	}
	return exact, rounded, nil
}

func constantOf(text string) (*big.Rat, error) {
	formula, err := expr.Parse(text)
	if err != nil {
		return nil, err
	}
	return formula.Value(64, nil)
}

// exactly reads a list of so many numbers.
func exactly(flag, text string, count int) ([]*big.Rat, []float64, error) {
	exact, rounded, err := numbersOf(flag, text)
	if err == nil && len(exact) != count {
		err = badInput(flag, fmt.Errorf("expected %d, but found %d numbers", count, len(exact)))
	}
	return exact, rounded, err
}

// datesAsDays replaces each ISO date in a list by its days from 1970-01-01.
func datesAsDays(list string) string {
	const secondsPerDay = 24 * 60 * 60
	items := strings.Split(list, ",")
	for i, item := range items {
		if date, err := time.Parse(time.DateOnly, strings.TrimSpace(item)); err == nil {
			items[i] = strconv.FormatInt(date.Unix()/secondsPerDay, 10)
		}
	}
	return strings.Join(items, ",")
}

// functionOf reads a flag's formula in one variable or two.
func functionOf(flag, text string, variables ...string) (func(x, y float64) float64, error) {
	formula, err := expr.Parse(text)
	if err != nil {
		return nil, badInput(flag, err)
	}
	formula, err = formula.Bind(nil, variables...)
	if err != nil {
		return nil, badInput(flag, err)
	}
	program, err := expr.Compile(variables, formula)
	if err != nil {
		return nil, badInput(flag, err)
	}
	return func(x, y float64) float64 {
		v := [2]float64{x, y}
		program.At(v[:], v[:])
		return v[0]
	}, nil
}

func ofX(f func(x, y float64) float64) func(float64) float64 {
	return func(x float64) float64 { return f(x, 0) }
}
