package write

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/read/foreign"
)

// Maps is a system of affine maps, for another program. Its fields mean what those of
// [foreign.System] do. Only Maps is always needed; a flame also needs Window, Width and Height.
type Maps struct {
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

// A Refusal says why a format cannot hold a system of maps.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

func refusef(format string, args ...any) error { return &Refusal{fmt.Sprintf(format, args...)} }

func finite(numbers ...float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}

func allOne(numbers []float64) bool {
	return !slices.ContainsFunc(numbers, func(x float64) bool { return x != 1 })
}

// check refuses what no format can hold.
func (m *Maps) check() error {
	count := len(m.Maps)
	if count == 0 || count > foreign.MaxMaps {
		return refusef("a system to export needs from 1 to %d maps, but this has %d", foreign.MaxMaps, count)
	}
	size := foreign.PlaneNumbers
	if m.inSpace() {
		size = foreign.SpaceNumbers
	}
	for i, numbers := range m.Maps {
		if len(numbers) != size || !finite(numbers...) {
			return refusef("map %d cannot be exported: every map needs 6 finite numbers, or every map 12", i+1)
		}
	}
	badFactors := func(f []float64) bool {
		return len(f) != count || !finite(f...) || slices.Min(f) < 0 || slices.Max(f) == 0
	}
	badColour := func(c [2]float64) bool { return !finite(c[:]...) }
	switch {
	case m.Weights != nil && badFactors(m.Weights):
		return refusef("the weights cannot be exported: give one for each map, none negative and not all 0")
	case m.Opacity != nil && badFactors(m.Opacity):
		return refusef("the opacities cannot be exported: give one for each map, none negative and not all 0")
	case m.Chaos != nil && (len(m.Chaos) != count || slices.ContainsFunc(m.Chaos, badFactors)):
		return refusef("the chaos factors cannot be exported: give one for each pair of maps, none negative and no row all 0")
	case m.Colours != nil && (len(m.Colours) != count || slices.ContainsFunc(m.Colours, badColour)):
		return refusef("the colours cannot be exported: give a finite colour and speed for each map")
	}
	return nil
}

func (m *Maps) inSpace() bool { return len(m.Maps[0]) == foreign.SpaceNumbers }

func (m *Maps) hasChaos() bool {
	return slices.ContainsFunc(m.Chaos, func(row []float64) bool { return !allOne(row) })
}

// chances returns the weights, or else the areas or volumes of the maps, scaled to sum to 1.
func (m *Maps) chances() []float64 {
	chances := slices.Clone(m.Weights)
	if chances == nil {
		chances = m.areas()
	}
	// A power of two guards the sum from overflow, and rounds nothing.
	_, exponent := math.Frexp(slices.Max(chances))
	total := 0.0
	for i := range chances {
		chances[i] = math.Ldexp(chances[i], -exponent)
		total += chances[i]
	}
	for i := range chances {
		chances[i] /= total
	}
	return chances
}

// areas returns the size of each map's determinant, raised so that a singular map draws something.
func (m *Maps) areas() (areas []float64) {
	const floor, ceiling = 0.01, 1e100
	for _, a := range m.Maps {
		determinant := a[0]*a[3] - a[1]*a[2]
		if m.inSpace() {
			determinant = a[0]*(a[4]*a[8]-a[5]*a[7]) - a[1]*(a[3]*a[8]-a[5]*a[6]) + a[2]*(a[3]*a[7]-a[4]*a[6])
		}
		if !finite(determinant) {
			determinant = ceiling
		}
		areas = append(areas, max(math.Abs(determinant), floor/float64(len(m.Maps))))
	}
	return areas
}

// spell writes numbers with the fewest digits that read back the same, and no sign on a zero.
func spell(numbers ...float64) string {
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		texts[i] = "0"
		if x != 0 {
			texts[i] = strconv.FormatFloat(x, 'g', -1, 64)
		}
	}
	return strings.Join(texts, " ")
}
