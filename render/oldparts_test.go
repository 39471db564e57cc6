package render_test

import (
	"bytes"
	"image"
	"math"
	"os"
	"path/filepath"
	"testing"

	"codeberg.org/sbinet/npyio"

	"github.com/frondlab/frond/render"
)

// The first release drew the files of these tests with these flags. They stand for what
// users have on disk, so they must never be drawn again.
const (
	oldDensityFlags = "style=density bare=true size=96x128 points=2^20 backend=cpu" // of fern
	oldInkFlags     = "size=160x160 backend=cpu"                                    // of figure-5
)

func TestVersion1DensityShardsStillMerge(t *testing.T) {
	shards := []string{"testdata/density-1-of-2.v1.part", "testdata/density-2-of-2.v1.part"}
	picture, numbers := filepath.Join(t.TempDir(), "a.png"), filepath.Join(t.TempDir(), "a.npy")
	must(0, render.Merge(t.Context(), shards, picture))
	if _, most := difference(readPNG("testdata/density.png"), readPNG(picture)); most > 0 {
		t.Errorf("the merged picture differs by %v", most)
	}

	must(0, render.Merge(t.Context(), shards, numbers))
	var mass []float64
	must(0, npyio.Read(bytes.NewReader(must(os.ReadFile(numbers))), &mass))
	fresh := draw(t, newRenderer(t), "fern", oldDensityFlags)
	var total, distance float64
	for i, m := range mass {
		total += m
		distance += math.Abs(m - fresh.Value(i%96, i/96))
	}
	// Two seeds are about 0.06 apart.
	if len(mass) != 96*128 || math.Abs(total-1) > 1e-3 || distance > 0.1 {
		t.Errorf("%d pixels hold a mass of %v, which is %v from that of a new picture", len(mass), total, distance)
	}
}

// Each run stopped on a full disk, after two bands and a part of the third.
func TestVersion1ResumeFilesStillFinish(t *testing.T) {
	const tile, keptRows = 32, 64
	for _, c := range []struct{ style, scene, flags string }{
		{"ink", "figure-5", oldInkFlags},
		{"density", "fern", oldDensityFlags},
	} {
		t.Run(c.style, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "a.png")
			must(0, os.WriteFile(path+".resume", must(os.ReadFile("testdata/"+c.style+".v1.resume")), 0o600))
			if _, err := newRenderer(t).Save(t.Context(), load(t, c.scene, c.flags), path, render.Job{Tile: tile, Resume: true}); err != nil {
				t.Fatal(err)
			}
			want, got := readPNG("testdata/"+c.style+".png"), readPNG(path)
			kept := want.(*image.RGBA).SubImage(image.Rect(0, 0, want.Bounds().Dx(), keptRows))
			if _, most := difference(kept, got); most > 0 {
				t.Errorf("the bands that were already drawn changed by %v", most)
			}
			wantAlike(t, c.style, want, got)
			if _, err := os.Stat(path + ".resume"); err == nil {
				t.Error("the resume file is still there")
			}
		})
	}
}
