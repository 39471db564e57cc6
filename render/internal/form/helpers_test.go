package form_test

import (
	"fmt"
	"math"
	"strings"

	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/frame"
	"github.com/frondlab/frond/render/scene"
)

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	Helper()
	Fatalf(string, ...any)
}

// lower returns the form of a gallery name or a scene's text.
func lower(t tester, source string) *form.Form {
	t.Helper()
	text, ok := scene.GalleryText(source)
	if !ok {
		text = source
	}
	s, err := scene.Parse("s.toml", []byte(text))
	if err != nil {
		t.Fatalf("%v", err)
	}
	subject, _, err := frame.Open(s)
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	f, err := subject[0].Form()
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	return f
}

// weierstrass is the gallery's, which has ξ = 0.6.
func weierstrass(x float64) (sum float64) {
	for weight := 1.0; weight > 1e-15; weight *= 0.6 {
		sum += weight * math.Sin(2*math.Pi*x)
		x = math.Mod(2*x, 1)
	}
	return sum
}

// table has uneven steps, and values from 0 to 16.
func table(rows int, scale float64) string {
	var points []string
	for i := range rows {
		points = append(points, fmt.Sprintf("[%d, %d]", i*(i+rows), i*i%17))
	}
	return fmt.Sprintf("kind = 'interpolation'\nscale = %v\npoints = [%s]", scale, strings.Join(points, ", "))
}
