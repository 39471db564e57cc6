package scene

import (
	"regexp"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/kind"
	"github.com/frondlab/frond/render/internal/value"
)

var (
	// commonKeys go with every kind.
	commonKeys = []string{"kind", "name", "show"}
	paramName  = regexp.MustCompile(`^[\pL_][\pL_0-9]*$`)
)

// checkKeys refuses a key that a file's scene does not take. Build checks the values.
func (s *Scene) checkKeys() error {
	if err := s.checkSystemKeys(); err != nil {
		return err
	}
	known := viewKeys()
	for _, key := range s.view.Keys() {
		if !slices.Contains(known, key) {
			return s.view[key].Errorf("unknown key%s", value.Suggest(key, known, "; [view] has "+strings.Join(known, ", ")))
		}
	}
	for _, key := range s.params.Keys() {
		if !paramName.MatchString(key) {
			return s.params[key].Errorf("a parameter's name is a letter, and then letters, digits or _")
		}
	}
	return s.checkKeyframes()
}

// checkSystemKeys reports a missing kind last, since an unknown key may be that one, mistyped.
func (s *Scene) checkSystemKeys() error {
	possible := kind.All
	if v, given := s.system["kind"]; given {
		if _, err := v.OneOf(kind.Names()...); err != nil {
			return err
		}
		possible = []kind.Kind{s.kind()}
	}
	known := systemKeysOf(possible)
	for _, key := range s.system.Keys() {
		if slices.Contains(known, key) {
			continue
		}
		// Several kinds have "points", so a stray one is seldom meant for the view.
		if slices.Contains(viewKeys(), key) && key != "points" {
			return s.system[key].Errorf("this key belongs under [view]")
		}
		return s.system[key].Errorf("unknown key%s", value.Suggest(key, known, "; the keys are "+strings.Join(known, ", ")))
	}
	if !s.system.Has("kind") {
		return s.errorf(`a scene needs a kind, such as kind = "affine" or kind = "interpolation"`)
	}
	return nil
}

// systemKeysOf lists the keys that a file of any of some kinds may have at its top level.
func systemKeysOf(kinds []kind.Kind) []string {
	known := append([]string{"version"}, commonKeys...)
	for _, k := range kinds {
		for _, key := range k.Keys {
			if !slices.Contains(known, key) {
				known = append(known, key)
			}
		}
	}
	if slices.Contains(known, "points") {
		known = append(known, dataKeys()...)
	}
	return known
}
