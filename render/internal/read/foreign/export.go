package foreign

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/read/text"
)

// An Export is a system to write. Its fields mean what System's do. Only Maps is always
// needed; a flame also needs Window, Width and Height.
type Export struct {
	Name          string
	Maps          [][]float64 // of 6 numbers each, or of 12
	Weights       []float64   // nil to weigh by area
	Chaos         [][]float64
	Opacity       []float64
	Colours       [][2]float64
	Gradient      []uint32
	Window        [4]float64 // x0, x1, y0, y1, with y up
	Width, Height int
	Background    uint32
}

func finite(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}

func allOne(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return x != 1 })
}

// check refuses what neither format can hold.
func (e Export) check() error {
	n := len(e.Maps)
	if n == 0 || n > maxMaps {
		return text.Errorf(0, "a system to export needs from 1 to %d maps, but this has %d", maxMaps, n)
	}
	for i, m := range e.Maps {
		if len(m) != len(e.Maps[0]) || len(m) != planeNumbers && len(m) != spaceNumbers || !finite(m...) {
			return text.Errorf(0, "map %d cannot be exported: every map needs 6 finite numbers, or every map 12", i+1)
		}
	}
	factors := func(f []float64) bool { return len(f) == n && finite(f...) && slices.Min(f) >= 0 && slices.Max(f) > 0 }
	switch {
	case e.Weights != nil && !factors(e.Weights):
		return text.Errorf(0, "the weights cannot be exported: give one for each map, none negative and not all 0")
	case e.Opacity != nil && !factors(e.Opacity):
		return text.Errorf(0, "the opacities cannot be exported: give one for each map, none negative and not all 0")
	case e.Chaos != nil && (len(e.Chaos) != n || slices.ContainsFunc(e.Chaos, func(row []float64) bool { return !factors(row) })):
		return text.Errorf(0, "the chaos factors cannot be exported: give one for each pair of maps, none negative and no row all 0")
	case e.Colours != nil && (len(e.Colours) != n || slices.ContainsFunc(e.Colours, func(c [2]float64) bool { return !finite(c[:]...) })):
		return text.Errorf(0, "the colours cannot be exported: give a finite colour and speed for each map")
	}
	return nil
}

func (e Export) hasChaos() bool {
	return slices.ContainsFunc(e.Chaos, func(row []float64) bool { return !allOne(row) })
}

// chances returns the weights, or else the areas or volumes of the maps, scaled to sum to 1.
func (e Export) chances() []float64 {
	p := slices.Clone(e.Weights)
	if p == nil {
		const floor, ceiling = 0.01, 1e100 // A singular map still draws something.
		for _, m := range e.Maps {
			size := m[0]*m[3] - m[1]*m[2]
			if len(m) == spaceNumbers {
				size = m[0]*(m[4]*m[8]-m[5]*m[7]) - m[1]*(m[3]*m[8]-m[5]*m[6]) + m[2]*(m[3]*m[7]-m[4]*m[6])
			}
			if !finite(size) {
				size = ceiling
			}
			p = append(p, max(math.Abs(size), floor/float64(len(e.Maps))))
		}
	}
	// A power of two guards the sum from overflow, and rounds nothing.
	_, exponent := math.Frexp(slices.Max(p))
	total := 0.0
	for i := range p {
		p[i] = math.Ldexp(p[i], -exponent)
		total += p[i]
	}
	for i := range p {
		p[i] /= total
	}
	return p
}

// spell writes numbers with the fewest digits that read back the same.
func spell(numbers ...float64) string {
	words := make([]string, len(numbers))
	for i, x := range numbers {
		if words[i] = "0"; x != 0 {
			words[i] = strconv.FormatFloat(x, 'g', -1, 64)
		}
	}
	return strings.Join(words, " ")
}
