package bench

import (
	"fmt"
	"math"
	"path/filepath"
	"testing"
)

func TestALongTablesPictureMustFillItsBand(t *testing.T) {
	s := session{folder: t.TempDir()}
	defer s.renderer.Close()
	y := make([]float64, 1001)
	for j := range len(y) - 1 {
		y[j] = math.Sin(2 * math.Pi * float64(j) / 1000)
	}
	table, err := s.writeTable(y)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(s.folder, "band.png")
	for scale, right := range map[float64]bool{tableScale: true, 0.1: false, 0.45: false} {
		flags := []string{fmt.Sprint("scale=", scale), "bare=true", "window=0,1,-2,2", "size=200x200", "line-width=1"}
		picture, err := s.draw(t.Context(), workload{scene: table, flags: flags}, "cpu")
		if err != nil || picture.Save(path) != nil {
			t.Fatal(err)
		}
		if err := checkBand(path, y); (err == nil) != right {
			t.Errorf("with a scale of %v: %v", scale, err)
		}
	}
}

func TestAGridAgreesWithItsPointsAlone(t *testing.T) {
	s := session{Options: Options{Runs: 1}}
	results, err := s.measureGrid(t.Context(), workload{name: "grid", scene: "figure-6", count: 1000}, "cpu")
	if err != nil || len(results) != 2 || results[0].Points != 1001 {
		t.Errorf("got %+v, %v", results, err)
	}
}
