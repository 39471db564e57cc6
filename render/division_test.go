package render_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/frondlab/frond/render"
)

const projective = "kind = 'analytic'\nmaps = [['x/(2+x)', 'y/(2+x)'], ['(1+x)/(2.5+y) + 0.3', 'y/(2.5+y)'], ['x/(2.5+x)', '(1+y)/(2.5+x) + 0.3']]"

// A subject is a scene, and the flags that it is tested with.
type subject struct{ name, source, flags string }

// everyKind has a subject for each way in which a scene is lowered.
func everyKind() []subject {
	return []subject{
		{"affine", "fern", ""},
		{"continuations", "figure-6", "depth=5"},
		{"unbounded", pinwheel, "points=1e5"},
		{"formulas", "weierstrass", "depth=1"},
		{"projective", projective, "depth=1"},
		{"space", "tetrahedron", "depth=1"},
		{"pcf", "pcf-figure-3", ""},
		{"pcf in space", "pcf-figure-4", "perspective=30"},
		{"local set", "local-set", ""},
		{"local function", "local-hermite", ""},
		{"super", "super-figure-1", ""},
		{"polynomial", "polynomial", ""},
		{"table", zigzag(300), ""},
	}
}

func TestNoDivisionOfTheWorkChangesAPixel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	styles := []string{"style=ink", "style=density points=2e5", "style=ink sampling=random", "style=density points=2e5 sampling=random"}
	if testing.Short() {
		styles = styles[:2]
	}
	for _, c := range everyKind() {
		for _, style := range styles {
			t.Run(c.name+" "+style, func(t *testing.T) {
				r, s := newRenderer(t), load(t, c.source, "backend=cpu bare=true size=150x130 "+c.flags+" "+style)
				t.Chdir(t.TempDir())
				runtime.GOMAXPROCS(1)
				if must(r.Save(t.Context(), s, "whole.png", render.Job{})).Pieces == 0 {
					t.Fatal("nothing was drawn")
				}
				must(r.Save(t.Context(), s, "whole.npy", render.Job{}))

				runtime.GOMAXPROCS(5)
				must(r.Save(t.Context(), s, "threads.png", render.Job{}))

				runtime.GOMAXPROCS(2)
				must(r.Save(t.Context(), s, "1", render.Job{Tile: 53, Shard: 1, Shards: 2}))
				must(r.Save(t.Context(), s, "2", render.Job{Tile: 53, Shard: 2, Shards: 2}))
				must(0, render.Merge(t.Context(), []string{"1", "2"}, "shards.png"))
				must(0, render.Merge(t.Context(), []string{"1", "2"}, "shards.npy"))

				job := render.Job{Tile: 32, Resume: true}
				ctx, stopping := interrupted(t, job)
				if _, err := r.Save(ctx, s, "resumed.png", stopping); !errors.Is(err, context.Canceled) || !strings.Contains(err.Error(), "are kept") {
					t.Fatalf("the run was not interrupted halfway: %v", err)
				}
				must(r.Save(t.Context(), s, "resumed.png", job))

				for _, name := range []string{"threads.png", "shards.png", "resumed.png"} {
					if mean, most := difference(readPNG("whole.png"), readPNG(name)); most > 0 {
						t.Errorf("%s differs by %.2g on average, and %.2g at the most", name, mean, most)
					}
				}
				if !bytes.Equal(must(os.ReadFile("whole.npy")), must(os.ReadFile("shards.npy"))) {
					t.Error("the merged values differ")
				}
			})
		}
	}
}
