package scene

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/value"
)

// sweepSeconds is the length of a film to a goal.
const sweepSeconds = "4"

// A keyframe gives some keys and parameters their values at one time.
type keyframe struct {
	place          string
	values, params value.Table
	// isGoal is set if the setting "to" made it, and not the scene's file.
	isGoal bool
}

// keyframeKeys lists the keys that the scene's keyframes may have, in the order in which they are
// written: the time, those that move the window, those of the view and those of the kind.
func (s *Scene) keyframeKeys() []string {
	ofView := keysWhere(func(row setting) bool { return row.moves })
	return slices.Concat([]string{"time", "window", "zoom", "center"}, ofView, s.kind().Moving)
}

func (s *Scene) checkKeyframes() error {
	known := s.keyframeKeys()
	for _, k := range s.keyframes {
		if !k.values.Has("time") {
			return &Error{Place: k.place, Err: errors.New("a keyframe needs a time, in seconds")}
		}
		for _, key := range k.values.Keys() {
			if !slices.Contains(known, key) {
				return k.values[key].Errorf("a keyframe cannot change this%s", value.Suggest(key, known, "; a parameter is written params.NAME"))
			}
		}
		for _, name := range k.params.Keys() {
			if !s.params.Has(name) {
				return k.params[name].Errorf("there is no such parameter in [params]")
			}
		}
	}
	return nil
}

// setGoal reads "key=value" into the goal, a keyframe that replaces those of the file.
func (s *Scene) setGoal(assignment value.Value) error {
	key, text, ok := strings.Cut(assignment.Text, "=")
	if !ok {
		return assignment.Errorf("expected key=value, as in scale=0.8, but found %s", value.Quote(assignment.Text))
	}
	goal := s.copyOfGoal(assignment.Place)
	v := value.Value{Text: text, Place: assignment.Place + " " + key, Override: true}
	known := s.keyframeKeys()
	switch {
	case s.params.Has(key):
		goal.params[key] = v
	case slices.Contains(known, key):
		goal.values[key] = s.shapedAs(key, v)
	default:
		return assignment.Errorf("%s is not a parameter, nor a key that can be animated (%s)", value.Quote(key), strings.Join(known[1:], ", "))
	}
	s.keyframes = []keyframe{goal}
	return nil
}

// copyOfGoal returns the goal so far, to change. If there is none, it begins one at a place.
func (s *Scene) copyOfGoal(place string) keyframe {
	if len(s.keyframes) == 1 && s.keyframes[0].isGoal {
		goal := s.keyframes[0]
		goal.values = maps.Clone(goal.values)
		goal.params = maps.Clone(goal.params)
		return goal
	}
	time := value.Value{Text: sweepSeconds, Place: place}
	return keyframe{place: place, values: value.Table{"time": time}, params: value.Table{}, isGoal: true}
}

// shapedAs splits a flag's text at its commas, and into rows like those of the scene's key.
// Scaling factors stay a flat list, since one number may stand for a whole matrix.
func (s *Scene) shapedAs(key string, v value.Value) value.Value {
	if width := s.system[key].Width(); width > 0 && key != "scale" {
		rows := value.Value{Place: v.Place}
		for row := range slices.Chunk(v.Split().List, width) {
			rows.List = append(rows.List, value.Value{Place: v.Place, List: row})
		}
		return rows
	}
	if strings.Contains(v.Text, ",") {
		return v.Split()
	}
	return v
}
