package scene

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"math/big"
	"reflect"
	"strconv"

	"github.com/frondlab/frond/render/internal/decimal"
	"github.com/frondlab/frond/render/internal/value"
)

// A field is one of a struct whose tags name a scene's keys: Options, a Loader or a Definition.
type field struct {
	key, place string
	value      any
}

// givenFields lists the fields of such a struct that are not zero. Their places begin with name.
func givenFields(name string, tagged any) (given []field) {
	for f, v := range reflect.Indirect(reflect.ValueOf(tagged)).Fields() {
		if !v.IsZero() {
			given = append(given, field{key: f.Tag.Get("scene"), place: name + "." + f.Name, value: v.Interface()})
		}
	}
	return given
}

// tableOf returns those fields as keys and values.
func tableOf(name string, tagged any) value.Table {
	t := value.Table{}
	for _, f := range givenFields(name, tagged) {
		t[f.key] = valueOf(f.value, f.place)
	}
	return t
}

// valueOf returns a Go value as a scene would hold it.
func valueOf(x any, place string) value.Value {
	scalar := func(text string) value.Value { return value.Value{Text: text, Place: place} }
	switch x := x.(type) {
	case *big.Rat:
		return scalar(ratText(x))
	case float64:
		return scalar(floatText(x))
	case image.Point:
		return scalar(fmt.Sprintf("%dx%d", x.X, x.Y))
	case color.Color:
		return scalar(colourText(x))
	case *Window:
		return valueOf([]*big.Rat{x.X0, x.X1, x.Y0, x.Y1}, place)
	}
	v := reflect.ValueOf(x)
	switch v.Kind() {
	case reflect.Pointer:
		return valueOf(v.Elem().Interface(), place)
	case reflect.Slice, reflect.Array:
		items := make([]value.Value, v.Len())
		for i := range items {
			items[i] = valueOf(v.Index(i).Interface(), place)
		}
		return value.Value{List: items, Place: place}
	}
	return scalar(fmt.Sprint(x))
}

// floatText writes the shortest decimal that rounds to x.
func floatText(x float64) string {
	if size := math.Abs(x); size == 0 || 1e-4 <= size && size < 1e18 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// ratText writes r exactly, with an exponent where that is how floatText would write it.
func ratText(r *big.Rat) string {
	if r == nil {
		return "NaN"
	}
	nearest, _ := r.Float64()
	short := floatText(nearest)
	if same, ok := new(big.Rat).SetString(short); ok && same.Cmp(r) == 0 {
		return short
	}
	return decimal.Text(r)
}

// colourText keeps the alpha of a colour that is partly transparent, which Build then refuses.
func colourText(c color.Color) string {
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	switch n.A {
	case 0:
		return "transparent"
	case math.MaxUint8:
		return fmt.Sprintf("#%02x%02x%02x", n.R, n.G, n.B)
	}
	return fmt.Sprintf("rgba(%d, %d, %d, %d)", n.R, n.G, n.B, n.A)
}
