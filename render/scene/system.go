package scene

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
)

// maxMaps is the most maps in a scene.
const maxMaps = 1 << 16

// Resolve checks the scene, and returns its system and view. Irrational numbers
// get as many digits as the window and the depth need. Any error is an *Error.
func (s *Scene) Resolve() (*ifs.System, View, error) {
	n, view, err := s.preciseView()
	if err != nil {
		return nil, View{}, err
	}
	system, err := s.system(n)
	if err != nil {
		return nil, View{}, err
	}
	if err := s.readAddress(&view, system); err != nil {
		return nil, View{}, err
	}
	return system, view, nil
}

func (s *Scene) system(n *numbers) (*ifs.System, error) {
	read, key := s.affineMaps, "maps"
	if s.top["kind"].text == "interpolation" {
		read, key = s.interpolationMaps, "points"
	}
	rows, ok := s.top[key]
	if !ok {
		return nil, s.top["kind"].errorf("a scene of this kind needs the key %q", key)
	}
	if rows.list == nil || len(rows.list) > maxMaps {
		return nil, rows.errorf("expected a list of at most %d rows, but found %s", maxMaps, rows.found())
	}
	maps, err := read(n, rows.list)
	if err != nil {
		return nil, err
	}
	var options ifs.Options
	if v, ok := s.top["weights"]; ok {
		if options.Weights, err = readWeights(n, v, len(maps)); err != nil {
			return nil, err
		}
	}
	system, err := ifs.NewSystem(maps, options)
	if err != nil {
		return nil, rows.errorf("%w", err)
	}
	return system, nil
}

func (s *Scene) affineMaps(n *numbers, rows []value) ([]ifs.Map, error) {
	maps := make([]ifs.Map, len(rows))
	for i, row := range rows {
		if len(row.list) == 12 {
			return nil, row.errorf("map %d is a map of space, and frond draws only in the plane", i+1)
		}
		v, err := n.row(row, 6, "[a, b, c, d, e, f]")
		if err != nil {
			return nil, err
		}
		if maps[i], err = ifs.NewMap([]*big.Rat{v[0], v[1], v[4]}, []*big.Rat{v[2], v[3], v[5]}); err != nil {
			return nil, row.errorf("%w", err)
		}
	}
	return maps, nil
}

func (s *Scene) interpolationMaps(n *numbers, rows []value) ([]ifs.Map, error) {
	points := make([][2]*big.Rat, len(rows))
	for i, row := range rows {
		v, err := n.row(row, 2, "[x, y]")
		if err != nil {
			return nil, err
		}
		points[i] = [2]*big.Rat(v)
	}
	factors, ok := s.top["scale"]
	if !ok {
		return nil, s.top["kind"].errorf(`a scene of this kind needs the key "scale", or the flag --scale`)
	}
	scale, err := n.all(factors.items())
	if err != nil {
		return nil, err
	}
	maps, err := interp.Maps(points, scale...)
	if e, ok := errors.AsType[*interp.PointError](err); ok {
		return nil, blameItem(s.top["points"], e.Index, e.Reason, err)
	}
	if e, ok := errors.AsType[*interp.ScaleError](err); ok {
		if len(scale) != 1 && len(scale) != len(points)-1 {
			return nil, factors.errorf("%s", e.Reason)
		}
		return nil, blameItem(factors, e.Index, e.Reason, err)
	}
	return maps, err
}

func blameItem(list value, index int, reason string, err error) error {
	if items := list.items(); index < len(items) {
		return items[index].errorf("%w", err)
	}
	return list.errorf("%s", reason)
}

func readWeights(n *numbers, v value, maps int) ([]float64, error) {
	exact, err := n.row(v, maps, "one for each map")
	if err != nil {
		return nil, err
	}
	sum := new(big.Rat)
	for i, w := range exact {
		if w.Sign() < 0 {
			return nil, v.list[i].errorf("weight %d is negative", i+1)
		}
		sum.Add(sum, w)
	}
	if sum.Sign() == 0 {
		return nil, &Error{v.place, fmt.Errorf("all %d weights are 0", maps)}
	}
	weights := make([]float64, maps)
	for i, w := range exact {
		weights[i], _ = w.Quo(w, sum).Float64()
	}
	return weights, nil
}
