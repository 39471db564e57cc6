package explore

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sort"
	"strconv"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/scene"
)

// maxUndo is how many edits can be undone, and maxPoints the most points that can be edited.
const maxUndo, maxPoints = 500, 4096

// edit changes a copy of the scene, and keeps it only if it is valid. All the
// edits of one drag are undone together.
func (e *Editor) edit(change func(s *scene.Scene) error) {
	doc, err := e.edited(change)
	if err != nil {
		// The place would be in a file that does not have this edit.
		if placed, ok := errors.AsType[*scene.Error](err); ok {
			err = placed.Err
		}
		e.Say("Not changed: %v", err)
		return
	}
	if e.drag == nil || !e.drag.edited {
		forgotten := max(0, len(e.undo)+1-maxUndo)
		e.undo = append(e.undo[forgotten:], e.doc)
		e.redo = nil
	}
	if e.drag != nil {
		e.drag.edited = true
	}
	e.become(doc)
}

// edited returns the document that a change would give.
func (e *Editor) edited(change func(s *scene.Scene) error) (document, error) {
	s := e.doc.scene.Clone()
	if err := change(s); err != nil {
		return document{}, err
	}
	// A depth replaces the scene's own address, which may name a map that is gone. Only a
	// diagram is built differently at each depth.
	depth := 0
	if e.doc.own().IsDiagram() {
		depth = e.view.Depth
	}
	if err := s.Apply(scene.Options{Depth: &depth}); err != nil {
		return document{}, err
	}
	doc, _, err := newDocument(s)
	return doc, err
}

// become shows another document in the present view.
func (e *Editor) become(doc document) {
	e.doc = doc
	e.message = ""
	e.dropStaleView()
	e.changed()
}

// dropStaleView drops what the view has that the document cannot show. An edit may have deleted
// a map, and a reloaded file may be of another kind.
func (e *Editor) dropStaleView() {
	own := e.doc.own()
	isGone := func(n int) bool { return n >= own.Letters }
	if a := e.view.Address; a != nil && slices.ContainsFunc(slices.Concat(a.Prefix, a.Period), isGone) {
		e.view.Depth = e.beforeIsolating
		e.view.Address = nil
	}
	if !own.HasContinuations() {
		e.view.Depth = 0
	}
	if slices.Max(e.view.Axes[:]) > own.Coordinates || e.doc.hasOverlays() {
		e.view.Axes = own.Shown
	}
}

// travel undoes or redoes: it shows the last document of one history, and adds the present one to
// the other.
func (e *Editor) travel(from, to *[]document) {
	if len(*from) == 0 || e.drag != nil {
		return
	}
	last := len(*from) - 1
	doc := (*from)[last]
	*from = (*from)[:last]
	*to = append(*to, e.doc)
	e.become(doc)
}

// offers reports whether the picture has handles of a sort. They are only on the axes x and y.
func (e *Editor) offers(handles model.Handles) bool {
	return e.view.Axes == [3]int{1, 2} && e.doc.handles() == handles
}

// dataPoints returns the points that can be edited.
func (e *Editor) dataPoints() [][2]*big.Rat {
	if !e.offers(model.PointHandles) {
		return nil
	}
	return e.doc.own().DataPoints()
}

// movePoint moves a data point towards a pixel. It stays between its neighbours.
func (e *Editor) movePoint(i int, px, py float64) {
	points := e.dataPoints()
	to := e.place(px, py)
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
	points := e.dataPoints()
	p := e.place(px, py)
	direction := points[1][0].Cmp(points[0][0])
	i := sort.Search(len(points), func(i int) bool { return points[i][0].Cmp(p[0]) == direction })
	interval := max(0, min(i-1, len(points)-2))
	added := slices.Insert(e.doc.scene.Rows("points"), i, []string{decimal.Text(p[0]), decimal.Text(p[1])})
	e.editPoints(added, func(rows [][]string) [][]string { return slices.Insert(rows, interval, rows[interval]) })
}

func (e *Editor) deletePoint(i int) {
	interval := min(i, e.doc.letters()-1)
	left := slices.Delete(e.doc.scene.Rows("points"), i, i+1)
	e.editPoints(left, func(rows [][]string) [][]string { return slices.Delete(rows, interval, interval+1) })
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
		text := []string{short(d)}
		if n < 0 {
			return s.SetRows("scale", [][]string{text})
		}
		// One factor for all becomes one for each.
		rows := s.Rows("scale")
		rows = slices.Repeat(rows, e.doc.letters()/len(rows))
		rows[n] = text
		return s.SetRows("scale", rows)
	})
}

func (e *Editor) setParam(name string, v float64) {
	rounded, _ := strconv.ParseFloat(short(v), 64) // short writes nothing else
	e.edit(func(s *scene.Scene) error { return s.Apply(scene.Options{Params: map[string]float64{name: rounded}}) })
}

// short writes a slider's number.
func short(v float64) string { return fmt.Sprintf("%.4g", v) }
