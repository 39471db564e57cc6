package scene

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/glide"
	"github.com/frondlab/frond/render/internal/value"
)

// addWindow takes a keyframe's window, or zooms the last one about a centre.
func (f *Film) addWindow(k keyframe) error {
	window, given := k.values["window"]
	_, zooms := k.values.First("zoom", "center")
	last := f.windows[len(f.windows)-1].window
	switch {
	case !given && !zooms:
		return nil
	case given && zooms:
		return window.Errorf("give a window, or a zoom and its center, but not both")
	case last == nil:
		return &Error{Place: k.place, Err: errors.New("the scene gives no window to start from")}
	case zooms:
		var err error
		window, err = f.zoomed(last, k)
		if err != nil {
			return err
		}
	}
	// The scene reads the window, so that its irrational numbers get enough digits.
	there := f.base.Clone()
	there.view["window"] = window
	_, view, err := there.preciseView(0)
	if err != nil {
		return err
	}
	f.windows = append(f.windows, stop{time: f.seconds, window: view.Window})
	return nil
}

// zoomed writes as formulas the window that a keyframe's zoom and center make of the last one.
func (f *Film) zoomed(last *Window, k keyframe) (value.Value, error) {
	centre, centred := k.values["center"]
	if centred && len(centre.List) != 2 {
		return value.Value{}, centre.Errorf("expected 2 numbers, x,y, but found %s", centre.Found())
	}
	zoom, given := k.values["zoom"]
	if !given {
		zoom = value.Value{Text: "1", Place: centre.Place}
	}
	// Each number is checked alone, so that an error quotes only what the user typed.
	numbers, _, err := f.base.preciseView(0)
	if err != nil {
		return value.Value{}, err
	}
	if _, err := value.Each(append([]value.Value{zoom}, centre.List...), numbers.Number); err != nil {
		return value.Value{}, err
	}
	var edges []string
	for i, side := range last.sides() {
		middle := fmt.Sprintf("(%v + %v)/2", side[0], side[1])
		if centred {
			middle = centre.List[i].Text
		}
		half := fmt.Sprintf("(%v)/2/(%s)", new(big.Rat).Sub(side[1], side[0]), zoom.Text)
		edges = append(edges, "("+middle+") - "+half, "("+middle+") + "+half)
	}
	return value.ListOf(zoom.Place, edges), nil
}

func (f *Film) windowAt(time *big.Rat) value.Value {
	from, to, share := between(f.windows, time)
	t, _ := share.Float64()
	var edges []string
	for i, side := range from.window.sides() {
		for _, edge := range glide.Interval(side, to.window.sides()[i], t) {
			edges = append(edges, decimal.Text(edge))
		}
	}
	return value.ListOf("window", edges)
}
