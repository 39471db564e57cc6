package render_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/frondlab/frond/render"
	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/scene"
)

// Every goroutine reads the same scenes. Half share a Renderer, which one of them closes
// as it goes, and half have contexts of their own.
func TestConcurrentDrawsAgree(t *testing.T) {
	for _, backend := range []string{"compute", "vertex", "cpu", "reference", "auto"} {
		t.Run(backend, func(t *testing.T) {
			shared, folder := newRenderer(t), t.TempDir()
			var scenes []*scene.Scene
			var want []*render.Picture
			for _, flags := range []string{"size=120x90 depth=1", "size=32x24 depth=0 bare=true style=density"} {
				s := load(t, "figure-5", flags+" points=2e4 backend="+backend)
				scenes, want = append(scenes, s), append(want, must(shared.Draw(t.Context(), s)))
			}
			var all sync.WaitGroup
			for i, draw := range []func(context.Context, *scene.Scene) (*render.Picture, error){
				shared.Draw, shared.Draw, shared.Draw, render.Draw, render.Draw, render.Draw,
			} {
				all.Go(func() {
					got, err := draw(t.Context(), scenes[i%2])
					if err != nil {
						t.Error(err)
						return
					}
					if sameBytes(t, fmt.Sprint("goroutine ", i), got, want[i%2]); i == 0 {
						shared.Close()
					}
				})
			}
			all.Go(func() {
				if _, err := shared.Save(t.Context(), scenes[1], filepath.Join(folder, "a.png"), render.Job{}); err != nil {
					t.Error(err)
				}
			})
			all.Wait()
		})
	}
}

// bubbled counts the goroutines of a synctest bubble that have not ended. A GL context
// has one for as long as it is open, which holds its thread.
func bubbled() int {
	synctest.Wait()
	stacks := make([]byte, 1<<20)
	return bytes.Count(stacks[:runtime.Stack(stacks, true)], []byte("synctest bubble"))
}

func TestCancellingFromProgressLeavesNothing(t *testing.T) {
	for _, backend := range []string{"compute", "vertex", "cpu", "auto"} {
		points, job := " points=2^30", render.Job{}
		if backend == "vertex" {
			// It tells of progress once a tile, or after seconds of a software driver's work.
			points, job.Tile = " points=2^17", 16
		}
		flags := "style=density size=64x64 bare=true color=none backend=" + backend
		synctest.Test(t, func(t *testing.T) {
			before := bubbled()
			var r render.Renderer // never closed: cancelling must do that
			onAGPU(&r)
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			var told []float64
			job.Progress = func(done float64) {
				told = append(told, done)
				cancel()
			}
			_, err := r.Save(ctx, load(t, "sierpinski", flags+points), filepath.Join(t.TempDir(), "a.png"), job)
			if !errors.Is(err, context.Canceled) || len(told) == 0 || slices.Max(told) > min(told[0]+0.01, 0.5) {
				t.Errorf("%s: got %v, after progress %v", backend, err, told)
			}
			if left := bubbled() - before; left > 0 {
				t.Errorf("%s left %d goroutines", backend, left)
			}
		})
	}
}

func TestCancellingWhileAContextOpensLeavesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		before := bubbled()
		r, s := new(render.Renderer), load(t, "fern", "size=64x64")
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		b := onAGPU(r)
		probe := b.Probe
		b.Probe = func() (gl.Info, error) {
			cancel()
			return probe()
		}
		if _, err := r.Draw(ctx, s); !errors.Is(err, context.Canceled) || bubbled() > before {
			t.Errorf("got %v, and left %d goroutines", err, bubbled()-before)
		}
		// An open context must show in the count, and the cancelled call was no fault.
		if got := must(r.Draw(t.Context(), s)).Report(); got.Backend == "cpu" || bubbled() != before+1 {
			t.Errorf("the next picture has %+v, and %d goroutines", got, bubbled()-before)
		}
		r.Close()
	})
}

func TestCancellingTheWaitForATurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, s := newRenderer(t), load(t, "fern", "size=64x64 backend=cpu")
		path, goOn := filepath.Join(t.TempDir(), "a.png"), make(chan struct{})
		var saving, drawing sync.WaitGroup
		var saved, drawn error
		saving.Go(func() { _, saved = r.Save(t.Context(), s, path, render.Job{Progress: func(float64) { <-goOn }}) })
		synctest.Wait()
		ctx, cancel := context.WithCancel(t.Context())
		drawing.Go(func() { _, drawn = r.Draw(ctx, s) })
		synctest.Wait()
		cancel()
		drawing.Wait()
		close(goOn)
		if saving.Wait(); saved != nil || !errors.Is(drawn, context.Canceled) {
			t.Errorf("the call in its turn gave %v, and the one that waited %v", saved, drawn)
		}
	})
}
