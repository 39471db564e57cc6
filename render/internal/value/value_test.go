package value_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/frondlab/frond/render/internal/value"
)

func TestSuggestTakesTheNearestChoiceWithinTwoEdits(t *testing.T) {
	choices := []string{"scale", "scalar", "x", "points"}
	for word, want := range map[string]string{
		"SCALE":   "scale",
		"scael":   "scale",
		"scalars": "scalar",
		"pöints":  "points",
		"pts":     "",
		"y":       "",
		"":        "",
	} {
		wanted := "none"
		if want != "" {
			wanted = `; did you mean "` + want + `"?`
		}
		if got := value.Suggest(word, choices, "none"); got != wanted {
			t.Errorf("%q gives %q, want %q", word, got, wanted)
		}
	}
}

func TestBlameKeepsTheFirstPlace(t *testing.T) {
	inner, outer := value.Value{Place: "inner"}, value.Value{Place: "outer"}
	fault := errors.New("wrong")
	if err := outer.Blame(inner.Blame(fault)); err.Error() != "inner: wrong" || !errors.Is(err, fault) {
		t.Errorf("got %v", err)
	}
	if err := outer.Blame(nil); err != nil {
		t.Errorf("no error became %v", err)
	}
}

func TestEqualIgnoresPlaces(t *testing.T) {
	pair := value.ListOf("a", []string{"1", "2"})
	if !value.Equal(pair, value.Value{Text: "1, 2", Place: "b"}.Split()) {
		t.Error("the same list differs at another place")
	}
	if value.Equal(pair, value.ListOf("a", []string{"1", "3"})) {
		t.Error("different lists are equal")
	}
}

func TestNumbersAreExactUnlessIrrational(t *testing.T) {
	params := value.Table{"p": {Text: "2*q"}, "q": {Text: "0.1"}}
	for _, c := range []struct {
		text, want string
		rounded    bool
	}{
		{"p + 1/3", "0.533333333333333333333333333333", false},
		{"1e-30", "0.000000000000000000000000000001", false},
		{"sqrt(2)", "1.414213562373095048801688724210", true},
	} {
		numbers, err := value.NewEvaluator(params, 128)
		if err != nil {
			t.Fatal(err)
		}
		got, err := numbers.Number(value.Value{Text: c.text})
		if err != nil || got.FloatString(30) != c.want || numbers.Rounded != c.rounded {
			t.Errorf("%s is %v, rounded: %v: %v", c.text, got, numbers.Rounded, err)
		}
	}
}

func TestAFaultInAParameterIsBlamedOnIt(t *testing.T) {
	_, err := value.NewEvaluator(value.Table{"a": {Text: "b", Place: "line 1"}, "b": {Text: "1/", Place: "line 2"}}, 64)
	if err == nil || !strings.HasPrefix(err.Error(), `line 2: in "1/"`) {
		t.Errorf("got %v", err)
	}
}
