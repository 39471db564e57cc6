package scene

import (
	"errors"
	"maps"
	"slices"
	"strings"
)

var keyframeKeys = []string{
	"time", "window", "zoom", "center", "depth", "camera", "perspective", "points", "maps", "scale", "weights",
	"transform", "pool", "values", "c", "coefficients",
}

// A keyframe gives some keys and parameters their values at one time.
type keyframe struct {
	place          string
	values, params table
}

func (s *Scene) checkKeyframes() error {
	for _, k := range s.keyframes {
		if _, ok := k.values["time"]; !ok {
			return &Error{k.place, errors.New("a keyframe needs a time, in seconds")}
		}
		for _, key := range k.values.keys() {
			if !s.animates(key) {
				return k.values[key].errorf("a keyframe cannot change this%s", suggest(key, keyframeKeys, "; a parameter is written params.NAME"))
			}
		}
		for _, name := range k.params.keys() {
			if _, ok := s.params[name]; !ok {
				return k.params[name].errorf("there is no such parameter in [params]")
			}
		}
	}
	return nil
}

func (s *Scene) animates(key string) bool {
	return slices.Contains(keyframeKeys[:7], key) || slices.Contains(keyframeKeys, key) && s.has(key)
}

// setGoal reads "key=value" into a last keyframe, which replaces those of the file.
func (s *Scene) setGoal(v value) error {
	const seconds = "4"
	key, text, ok := strings.Cut(v.text, "=")
	if !ok {
		return v.errorf("expected key=value, as in scale=0.8, but found %s", quote(v.text))
	}
	goal := keyframe{"--to", table{"time": {text: seconds, place: "--to"}}, table{}}
	if len(s.keyframes) == 1 && s.keyframes[0].place == "--to" {
		goal.values, goal.params = maps.Clone(s.keyframes[0].values), maps.Clone(s.keyframes[0].params)
	}
	given := value{text: text, place: "--to " + key, fromFlag: true}
	_, isParam := s.params[key]
	width := 0
	if rows := s.top[key].list; len(rows) > 0 {
		width = len(rows[0].list)
	}
	switch {
	case isParam:
		goal.params[key] = given
	case !s.animates(key):
		return v.errorf("%s is not a parameter, nor a key that can be animated (%s)", quote(key), strings.Join(keyframeKeys[1:], ", "))
	case width > 0 && key != "scale":
		rows := value{place: given.place, list: []value{}}
		for row := range slices.Chunk(given.split().list, width) {
			rows.list = append(rows.list, value{place: given.place, list: row})
		}
		goal.values[key] = rows
	case strings.Contains(text, ","):
		goal.values[key] = given.split()
	default:
		goal.values[key] = given
	}
	s.keyframes = []keyframe{goal}
	return nil
}
