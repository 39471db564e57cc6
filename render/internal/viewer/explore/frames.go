package explore

import (
	"fmt"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

// maxFrames is the most maps whose frames are drawn.
const maxFrames = 24

// shownFrames is the number of frames to draw. There are some only while the cursor is over the
// plot or is editing it, so that the picture is otherwise seen alone.
func (e *Editor) shownFrames() int {
	editing := e.drag != nil && e.drag.edited
	if e.frames && (e.overPlot() || editing) && e.offers(model.MapHandles) {
		return e.doc.letters()
	}
	return 0
}

// frameGrips are the handles of a map's frame, within the frame: its middle, which
// moves it, and the middles of two sides, which turn and stretch it.
var frameGrips = [3][2]float64{{0, 0}, {1, 0}, {0, 1}}

// frameAxes returns the middle and the half sides of the box that the frames are
// images of.
func (e *Editor) frameAxes() (middle, half [2]float64) {
	box := e.frameBox
	for i := range middle {
		middle[i] = (box.Min[i] + box.Max[i]) / 2
		half[i] = (box.Max[i] - box.Min[i]) / 2
	}
	// A flat set still needs a frame with two sides to hold.
	least := max(half[0], half[1], 1e-9) / 4
	return middle, [2]float64{max(half[0], least), max(half[1], least)}
}

// onFrame is the pixel at a place, from -1 to 1, in a map's frame.
func (e *Editor) onFrame(n int, at [2]float64) (x, y float64) {
	middle, half := e.frameAxes()
	p := e.doc.system().Map(n).Apply(ifs.Point{middle[0] + at[0]*half[0], middle[1] + at[1]*half[1]})
	return e.pixel([2]*big.Rat{new(big.Rat).SetFloat64(p[0]), new(big.Rat).SetFloat64(p[1])})
}

// moveGrip moves one handle of a map's frame to a pixel. A side's handle leaves the
// middle in place.
func (e *Editor) moveGrip(n, grip int, px, py float64) {
	middle, half := e.frameAxes()
	target := e.place(px, py)
	w := e.doc.system().Map(n)
	centre := w.Apply(middle[:])
	lastDigit := int(math.Floor(math.Log10(max(half[0], half[1])))) - 5
	e.edit(func(s *scene.Scene) error {
		rows := s.Rows("maps")
		for i := range 2 {
			var row [2]float64
			for j := range row {
				row[j], _ = w.At(i, j).Float64()
			}
			to, _ := target[i].Float64()
			if grip == 0 {
				centre[i] = to
			} else {
				column := grip - 1
				row[column] = math.Round((to-centre[i])/half[column]*1e5) / 1e5
				rows[n][2*i+column] = fmt.Sprint(row[column])
			}
			shift := new(big.Rat).SetFloat64(centre[i] - row[0]*middle[0] - row[1]*middle[1])
			if shift == nil {
				return fmt.Errorf("map %d would be too large", n+1)
			}
			rows[n][4+i] = decimal.Text(decimal.Round(shift, lastDigit))
		}
		return s.SetRows("maps", rows)
	})
}
