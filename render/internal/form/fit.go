package form

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/frondlab/frond/ifs/expr"
)

// prepareFitter solves the normal equations. On a curve the coordinates depend on each other, and
// the small ridge then picks the fit with the least factors.
func (s *Shape) prepareFitter() {
	const ridge = 1e-11
	design := mat.NewDense(len(s.Samples), cellWidth+1, nil)
	for i := range s.Samples {
		design.SetRow(i, append(slices.Clone(s.features[i*cellWidth:][:cellWidth]), 1))
	}
	var normal mat.SymDense
	normal.SymOuterK(1, design.T())
	for j := range cellWidth {
		normal.SetSym(j, j, normal.At(j, j)+ridge*float64(len(s.Samples)))
	}
	var factors mat.Cholesky
	fitter := mat.NewDense(cellWidth+1, len(s.Samples), nil)
	if factors.Factorize(&normal) {
		_ = factors.SolveTo(fitter, design.T()) // a poor solution shows as a large error in Fit
	}
	s.fitter = fitter.RawMatrix().Data
}

// Fit sets a row to the quadratic that best gives these values at a cell's samples, and returns how
// far it may be from the function that has them.
func (s *Shape) Fit(values, row []float64) (slack float64) {
	clear(row)
	row[cellWidth] = values[0]
	left := make([]float64, 0, 2*cellSamples)
	// The second round fits what the first one's rounding left.
	for round := 0; ; round++ {
		left, slack = left[:0], 0
		for i, v := range values {
			left = append(left, v-Dot(row, s.features[i*cellWidth:][:cellWidth]))
			slack = max(slack, math.Abs(left[i]))
		}
		if round == 2 {
			return fitSafety * slack
		}
		for j := range row {
			for i, weight := range s.fitter[j*len(values):][:len(values)] {
				row[j] += weight * left[i]
			}
		}
	}
}

// fitChild finds the matrix of a cell's child, and what it loses.
func (a *Atlas) fitChild(parent *Shape, c *Child) {
	cell := &a.Shapes[c.Shape]
	values := make([]float64, cellWidth*len(cell.Samples))
	for i, p := range cell.Samples {
		p = a.stepCell(c, p)
		for j, v := range parent.Coordinates(p[:]) {
			values[j*len(cell.Samples)+i] = v
		}
	}
	c.Matrix, c.Error = make([]float64, cellWidth*(cellWidth+1)), make([]float64, cellWidth)
	for j := range cellWidth {
		c.Error[j] = cell.Fit(values[j*len(cell.Samples):][:len(cell.Samples)], c.Matrix[j*(cellWidth+1):][:cellWidth+1])
	}
	if c.Formula != NoEdge && !a.Spiky {
		a.Spiky = a.mayHaveSpike(a.Form.Programs[c.Formula], [2]expr.Interval(cell.Box()))
	}
}

// mayHaveSpike reports whether a map may go, somewhere in a box, well beyond its values on a coarse
// grid. An interval that is only too wide comes back within those as the box is cut, and a spike's
// does not.
func (a *Atlas) mayHaveSpike(formulas *expr.Program, box [2]expr.Interval) bool {
	const grid, mostBoxes = 4, 256
	seen := emptyBox()
	for i := range (grid + 1) * (grid + 1) {
		across, up := float64(i%(grid+1))/grid, float64(i/(grid+1))/grid
		p := [2]float64{box[0].Low + across*length(box[0]), box[1].Low + up*length(box[1])}
		formulas.At(p[:], p[:])
		if !math.IsNaN(p[0] + p[1]) {
			seen = including(seen, p)
		}
	}
	whole := a.Form.Nodes[0].Box
	share := func(sides []expr.Interval, axis int) float64 { return length(sides[axis]) / length(whole[axis]) }
	room := max(share(seen, 0), share(seen, 1)) + 1e-3
	within := func(bound expr.Interval, axis int) bool {
		return bound.Empty() || max(seen[axis].Low-bound.Low, bound.High-seen[axis].High) <= room*length(whole[axis])
	}
	boxes := [][2]expr.Interval{box}
	for i := 0; i < len(boxes); i++ {
		var bound [2]expr.Interval
		formulas.Bound(boxes[i][:], bound[:], Roundoff)
		if within(bound[0], 0) && within(bound[1], 1) {
			continue
		}
		if len(boxes) > mostBoxes {
			return true
		}
		axis := 0
		if share(boxes[i][:], 1) > share(boxes[i][:], 0) {
			axis = 1
		}
		low, high := boxes[i], boxes[i]
		low[axis].High = (low[axis].Low + low[axis].High) / 2
		high[axis].Low = low[axis].High
		boxes = append(boxes, low, high)
	}
	return false
}

// length is never 0, so that it can divide.
func length(side expr.Interval) float64 { return side.High - side.Low + 1e-300 }
