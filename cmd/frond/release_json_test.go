package main

import (
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/frondlab/frond/bench"
)

// jsonCommands between them print every key of their verbs.
var jsonCommands = []string{
	"render sierpinski --size 32x32 --backend cpu -o a.png",
	"animate sierpinski --size 32x32 --backend cpu --to zoom=2 --frames 2 -o a.gif",
	"verify sierpinski --size 64x64 --backend cpu",
	"eval figure-2 --at 1/2 --bounds",
	"eval figure-2 --grid 3 --bounds",
	"eval figure-2 --at 3 --depth 2",
	"eval figure-2 --domains --depth 1",
	"eval hidden-variable --at 1/2",
	"eval polynomial --at 1/2",
	"eval pcf-figure-3 --level 1",
	"info sierpinski",
	"info figure-2",
	"info example-3.8",
	"info local-hermite",
	"info super-figure-1",
	"info pcf-figure-3",
	"fit --formula sin(x) --scale 0.25 --compare",
	"fit --formula sin(x) --scale 0.25 -o a.toml",
	"solve --source 1 --scale 1/16 --compare",
	"solve --source 1 --scale 1/16 -o b.toml",
}

// jsonReports are the types that are printed by verbs which need a display, OpenGL or
// minutes, or which leave out keys when all is well.
var jsonReports = map[string]any{
	"bench":  &bench.Report{},
	"doctor": &doctorReport{},
	"view":   &viewReport{},
}

func TestReleasedJSONKeysStay(t *testing.T) {
	s := surface{}
	t.Run("printing", func(t *testing.T) {
		t.Chdir(t.TempDir())
		for _, command := range jsonCommands {
			s.addJSON(t, command, printedJSON(t, command))
		}
	})
	for verb, report := range jsonReports {
		fill(reflect.ValueOf(report).Elem())
		text, err := json.Marshal(report)
		if err != nil {
			t.Fatal(err)
		}
		s.addJSON(t, verb, text)
	}
	wantKept(t, "json.txt", s)
}

func printedJSON(t *testing.T, command string) []byte {
	t.Helper()
	var out bytes.Buffer
	root := newRoot()
	root.SetArgs(append(strings.Fields(command), "--json"))
	root.SetOut(&out)
	root.SetErr(io.Discard)
	if err := root.ExecuteContext(t.Context()); err != nil {
		t.Fatalf("frond %s --json: %v", command, err)
	}
	return out.Bytes()
}

// fill makes every part of a value other than empty, so that JSON leaves out no key.
func fill(v reflect.Value) {
	switch {
	case !v.CanSet():
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i))
		}
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem())
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0))
	case v.Kind() == reflect.String:
		v.SetString("text")
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.CanInt(), v.CanUint(), v.CanFloat():
		v.Set(reflect.ValueOf(1).Convert(v.Type()))
	}
}

// addJSON adds the path of every value in a text, as in "verify: $.checks[].passed".
func (s surface) addJSON(t *testing.T, command string, text []byte) {
	t.Helper()
	var value any
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatalf("%s: %v", command, err)
	}
	s.addValue(command+": $", value)
}

func (s surface) addValue(path string, value any) {
	shape := anyShape
	switch value := value.(type) {
	case map[string]any:
		shape = "an object"
		for key, member := range value {
			s.addValue(path+"."+key, member)
		}
	case []any:
		shape = "a list"
		for _, element := range value {
			s.addValue(path+"[]", element)
		}
	case string:
		shape = "a string"
	case float64:
		shape = "a number"
	case bool:
		shape = "a boolean"
	}
	// Of a list's elements, the first speaks for all.
	if _, seen := s[path]; !seen {
		s[path] = shape
	}
}

func TestReleasedJSONCheckCanFail(t *testing.T) {
	before := surface{}
	before.addJSON(t, "v", []byte(`{"a": 1, "b": [{"c": true}]}`))
	for text, broken := range map[string]string{
		`{"b": [{"c": true}]}`:                    "v: $.a",
		`{"a": "1", "b": [{"c": true}]}`:          "v: $.a",
		`{"a": 1, "b": [{"d": true}]}`:            "v: $.b[].c",
		`{"a": 1, "b": {"c": true}}`:              "v: $.b",
		`{"a": null, "b": [{"c": true}], "d": 2}`: "",
	} {
		after := surface{}
		after.addJSON(t, "v", []byte(text))
		wantBreak(t, text, before, after, broken)
	}
}
