package measure_test

import (
	"fmt"
	"iter"
	"math/big"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/measure"
	"github.com/frondlab/frond/render/scene"
)

// parabola is x(2 - x) on [0, 2].
const parabola = "figure-2 set:p=1/4"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// open reads the text of a scene, or a gallery name followed by settings as key:value.
func open(text string) *scene.Scene {
	if strings.HasPrefix(text, "kind") {
		return must(scene.Parse("test", []byte(text)))
	}
	words := strings.Fields(text)
	var settings [][2]string
	for _, word := range words[1:] {
		key, value, _ := strings.Cut(word, ":")
		settings = append(settings, [2]string{key, value})
	}
	return must(scene.Open(words[0], settings))
}

func evaluator(text string, options measure.Options) *measure.Evaluator {
	return must(measure.NewEvaluator(open(text), options))
}

// collect returns the items before the first error, and that error.
func collect[T any](items iter.Seq2[T, error]) (all []T, err error) {
	for item, err := range items {
		if err != nil {
			return all, err
		}
		all = append(all, item)
	}
	return all, nil
}

func failure[T any](items iter.Seq2[T, error]) error {
	_, err := collect(items)
	return err
}

func wantPoints(t *testing.T, points iter.Seq2[measure.Point, error], want string) {
	t.Helper()
	all, err := collect(points)
	var rows []string
	for _, p := range all {
		rows = append(rows, fmt.Sprint(p.X, p.Y))
	}
	if got := strings.Join(rows, ", "); err != nil || got != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func rat(text string) *big.Rat {
	r, ok := new(big.Rat).SetString(text)
	if !ok {
		panic("not a number: " + text)
	}
	return r
}

// keepsItsPromise reports whether a point, as it is written, is within a unit in its last place.
func keepsItsPromise(p measure.Point, truth *big.Rat) bool {
	gap := new(big.Rat).Sub(rat(p.Y[0].String()), truth)
	return gap.Abs(gap).Cmp(rat(fmt.Sprint("1e", -p.Places))) <= 0
}
