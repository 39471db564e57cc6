package explore

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

// maxUndo is how many edits can be undone, and maxHandles the most points that can be edited.
const maxUndo, maxHandles = 500, 4096

// edit changes a copy of the scene, and keeps it only if it is valid. All the
// edits of one drag are undone together.
func (e *Editor) edit(change func(s *scene.Scene) error) {
	s := e.doc.scene.Clone()
	err := change(s)
	var subject engine.Subject
	if err == nil {
		// The scene's own address may name a map that is gone.
		_ = s.Set("depth", fmt.Sprint(map[bool]int{true: e.view.Depth}[e.doc.subject[0].Rows != nil])) // fails only on an unknown key
		s, err = scene.Parse(e.Source, s.TOML())
	}
	if err == nil {
		subject, _, err = engine.Open(s)
	}
	if err != nil {
		parts := strings.SplitN(err.Error(), ": ", 2)
		e.Say("Not changed: %s", parts[len(parts)-1])
		return
	}
	if e.drag == nil || !e.drag.edited {
		e.undo, e.redo = append(e.undo[max(0, len(e.undo)-maxUndo+1):], e.doc), nil
	}
	if e.drag != nil {
		e.drag.edited = true
	}
	e.become(newDocument(s, subject))
}

func (e *Editor) become(doc document) {
	e.doc, e.message = doc, ""
	e.dropStaleAddress()
	e.changed()
}

func (e *Editor) dropStaleAddress() {
	if a := e.view.Address; a != nil && slices.ContainsFunc(slices.Concat(a.Prefix, a.Period), func(n int) bool { return n >= e.doc.letters() }) {
		e.view.Depth, e.view.Address = e.beforeIsolating, nil
	}
	// A reloaded file may be of another kind.
	if own := e.doc.subject[0]; own.Letters == 0 {
		e.view.Depth = 0
	}
	if own := e.doc.subject[0]; slices.Max(e.view.Axes[:]) > own.Coordinates || len(e.doc.subject) > 1 {
		e.view.Axes = own.Shown
	}
}

// travel moves a document from one history to the other.
func (e *Editor) travel(from, to *[]document) {
	if last := len(*from) - 1; last >= 0 && e.drag == nil {
		doc := (*from)[last]
		*from, *to = (*from)[:last], append(*to, e.doc)
		e.become(doc)
	}
}

// dataPoints returns the points that can be edited.
func (e *Editor) dataPoints() [][2]*big.Rat {
	if e.doc.subject[0].Kind != "interpolation" || e.doc.system() == nil || e.doc.letters() > maxHandles || e.view.Axes != [3]int{1, 2} {
		return nil
	}
	return e.doc.subject[0].Marks()
}

// movePoint moves a data point towards a pixel. It stays between its neighbours.
func (e *Editor) movePoint(i int, px, py float64) {
	points, to := e.dataPoints(), e.place(px, py)
	e.edit(func(s *scene.Scene) error {
		rows := s.Rows("points")
		rows[i][1] = decimal.Text(to[1])
		passes := func(j int) bool {
			return j >= 0 && j < len(points) && to[0].Cmp(points[j][0]) != points[i][0].Cmp(points[j][0])
		}
		if !passes(i-1) && !passes(i+1) {
			rows[i][0] = decimal.Text(to[0])
		}
		return s.SetRows("points", rows)
	})
}

// addPoint adds a data point at a pixel. The interval that it splits gives its
// scaling factor to both halves.
func (e *Editor) addPoint(px, py float64) {
	points, p := e.dataPoints(), e.place(px, py)
	direction := points[1][0].Cmp(points[0][0])
	i := sort.Search(len(points), func(i int) bool { return points[i][0].Cmp(p[0]) == direction })
	interval := max(0, min(i-1, len(points)-2))
	e.editPoints(slices.Insert(e.doc.scene.Rows("points"), i, []string{decimal.Text(p[0]), decimal.Text(p[1])}),
		func(rows [][]string) [][]string { return slices.Insert(rows, interval, rows[interval]) })
}

func (e *Editor) deletePoint(i int) {
	interval := min(i, e.doc.letters()-1)
	e.editPoints(slices.Delete(e.doc.scene.Rows("points"), i, i+1),
		func(rows [][]string) [][]string { return slices.Delete(rows, interval, interval+1) })
}

// editPoints replaces the points, and adjusts the lists that have a row for each map.
func (e *Editor) editPoints(points [][]string, adjust func(rows [][]string) [][]string) {
	e.edit(func(s *scene.Scene) error {
		for _, key := range []string{"scale", "weights"} {
			if rows := s.Rows(key); len(rows) > 1 {
				if err := s.SetRows(key, adjust(rows)); err != nil {
					return err
				}
			}
		}
		return s.SetRows("points", points)
	})
}

// setScale sets one scaling factor, or all if n is negative.
func (e *Editor) setScale(n int, d float64) {
	e.edit(func(s *scene.Scene) error {
		rows, text := s.Rows("scale"), []string{short(d)}
		if n < 0 {
			return s.SetRows("scale", [][]string{text})
		}
		rows = slices.Repeat(rows, e.doc.letters()/len(rows))
		rows[n] = text
		return s.SetRows("scale", rows)
	})
}

func (e *Editor) setParam(name string, v float64) {
	e.edit(func(s *scene.Scene) error { return s.Set("set", name+"="+short(v)) })
}

func short(v float64) string { return fmt.Sprintf("%.4g", v) }

// frameGrips are the handles of a map's frame, within the frame: its middle, which
// moves it, and the middles of two sides, which turn and stretch it.
var frameGrips = [3][2]float64{{0, 0}, {1, 0}, {0, 1}}

// frameAxes returns the middle and the half sides of the box that the frames are
// images of.
func (e *Editor) frameAxes() (middle, half [2]float64) {
	box := e.frameBox
	for i := range middle {
		middle[i], half[i] = (box.Min[i]+box.Max[i])/2, (box.Max[i]-box.Min[i])/2
	}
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
	w, target := e.doc.system().Map(n), e.place(px, py)
	centre := w.Apply(middle[:])
	digits := int(math.Floor(math.Log10(max(half[0], half[1])))) - 5
	e.edit(func(s *scene.Scene) error {
		rows := s.Rows("maps")
		for i := range 2 {
			var row [2]float64
			for j := range row {
				row[j], _ = w.At(i, j).Float64()
			}
			if to, _ := target[i].Float64(); grip == 0 {
				centre[i] = to
			} else {
				row[grip-1] = math.Round((to-centre[i])/half[grip-1]*1e5) / 1e5
				rows[n][2*i+grip-1] = fmt.Sprint(row[grip-1])
			}
			shift := new(big.Rat).SetFloat64(centre[i] - row[0]*middle[0] - row[1]*middle[1])
			if shift == nil {
				return fmt.Errorf("map %d would be too large", n+1)
			}
			rows[n][4+i] = decimal.Text(decimal.Round(shift, digits))
		}
		return s.SetRows("maps", rows)
	})
}

// coordinates writes the point at a pixel, with the middle of long numbers left out.
func (e *Editor) coordinates(px, py float64) string {
	x, y := e.intervals()
	var texts []string
	for axis, v := range e.place(px, py) {
		text := v.FloatString(max(0, 3-int(math.Floor(decimal.Log10([]interval{x, y}[axis].length())))))
		if len(text) > 22 {
			text = text[:9] + "…" + text[len(text)-8:]
		}
		texts = append(texts, strings.Replace(text, "-", "−", 1))
	}
	return "(" + strings.Join(texts, ", ") + ")"
}
