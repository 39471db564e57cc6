package kind

import (
	"math"
	"math/big"

	"github.com/frondlab/frond/render/internal/model"
	"github.com/frondlab/frond/render/internal/value"
)

// A builder reads the keys of one scene into its model.
type builder struct {
	*value.Evaluator
	keys  value.Table
	model *model.Model
}

// need reports the first of some keys that the scene lacks.
func (b *builder) need(keys ...string) error {
	for _, key := range keys {
		if b.keys.Has(key) {
			continue
		}
		hint := ""
		if key == "scale" {
			hint = ", or the setting `scale`"
		}
		return b.keys["kind"].Errorf("a scene of this kind needs the key %q%s", key, hint)
	}
	return nil
}

// needOneOf reports a scene that has both of two keys, or neither.
func (b *builder) needOneOf(first, second string) error {
	if b.keys.Has(first) == b.keys.Has(second) {
		return b.keys["kind"].Errorf("a scene of this kind needs either the key %q or the key %q", first, second)
	}
	return nil
}

// blame gives an error that has no place yet that of the first of some keys that the scene has,
// or else that of its kind. It returns nil for nil.
func (b *builder) blame(err error, keys ...string) error {
	if v, given := b.keys.First(keys...); given {
		return v.Blame(err)
	}
	return b.keys["kind"].Blame(err)
}

// blameItem blames one entry of a list for an error. If there is no such entry, it blames the
// list, and gives only the reason.
func blameItem(list value.Value, index int, reason string, err error) error {
	if items := list.Items(); index >= 0 && index < len(items) {
		return items[index].Errorf("%w", err)
	}
	return list.Errorf("%s", reason)
}

// interval reads the key "interval", which is [0, 1] by default.
func (b *builder) interval() ([2]*big.Rat, error) {
	v, given := b.keys["interval"]
	if !given {
		return [2]*big.Rat{new(big.Rat), big.NewRat(1, 1)}, nil
	}
	ends, err := b.Row(v, 2, "[from, to]")
	if err != nil {
		return [2]*big.Rat{}, err
	}
	length, _ := new(big.Rat).Sub(ends[1], ends[0]).Float64()
	if length < 1e-100 || length > 1e100 {
		return [2]*big.Rat{}, v.Errorf("it must run from left to right, and be from 1e-100 to 1e100 long")
	}
	return [2]*big.Rat(ends), nil
}

// seed reads the key "seed", which is 1 by default.
func (b *builder) seed() (uint64, error) {
	if v, given := b.keys["seed"]; given {
		return b.Whole(v, 0, math.MaxUint64)
	}
	return 1, nil
}
