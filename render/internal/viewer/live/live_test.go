//go:build cgo

package live

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/frondlab/frond/render/internal/device/cpu"
	"github.com/frondlab/frond/render/internal/device/gl"
	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/scene"
)

// A studio is a painter whose medium keeps its pictures, and has no window. Its tests run on
// synctest's clock, on which only the medium's delay takes time.
type studio struct {
	*host
	t       *testing.T
	painter *Painter
	source  Source
	// delay is how long a picture takes, and fault what painting it returns.
	delay     time.Duration
	fault     error
	delivered []*image.RGBA
}

func inStudio(t *testing.T, test func(t *testing.T, s *studio)) {
	synctest.Test(t, func(t *testing.T) {
		processor, err := cpu.Open()
		if err != nil {
			t.Fatal(err)
		}
		s := &studio{host: OnHost(processor).(*host), t: t}
		s.highlight("", nil)
		s.painter = New(new(gl.Screen), s, func() {})
		defer s.painter.Close()
		test(t, s)
	})
}

func (s *studio) paint(ctx context.Context, p picture) error {
	select {
	case <-time.After(s.delay):
	case <-ctx.Done():
	}
	return errors.Join(s.fault, s.host.paint(ctx, p))
}

func (s *studio) deliver(*gl.Screen) error {
	s.delivered = append(s.delivered, &image.RGBA{Pix: slices.Clone(s.raster.Pix), Stride: s.raster.Stride, Rect: s.raster.Rect})
	return nil
}

func (s *studio) show(shown *scene.Scene) {
	s.source.Version++
	s.source.Scene = func() *scene.Scene { return shown }
}

func (s *studio) highlight(name string, lit *scene.Scene) {
	s.source.Highlight = func() (string, *scene.Scene) { return name, lit }
}

func (s *studio) step() {
	s.t.Helper()
	if _, err := s.painter.Step(s.source, 0); err != nil {
		s.t.Fatal(err)
	}
}

// settle steps until the painter has nothing left to do.
func (s *studio) settle() {
	s.t.Helper()
	for range 1000 {
		s.step()
		if s.painter.Finished == s.source.Version && s.painter.running == nil {
			return
		}
		time.Sleep(rest)
	}
	s.t.Fatal("the picture was never finished")
}

// expectRendered compares the last picture delivered with the engine's own.
func (s *studio) expectRendered(shown *scene.Scene) {
	s.t.Helper()
	var backends engine.Backends
	defer backends.Close()
	want, err := backends.Draw(s.t.Context(), shown)
	if err != nil {
		s.t.Fatal(err)
	}
	if !bytes.Equal(s.delivered[len(s.delivered)-1].Pix, want.Picture.Pix) {
		s.t.Error("the finished picture is not the one that the engine draws")
	}
}

func panned(t *testing.T, frame int, flags ...string) *scene.Scene {
	return open(t, "figure-2", append(flags, "backend", "cpu", "window", fmt.Sprintf("-4+%d/10,6+%[1]d/10,-5,2", frame))...)
}

func TestEachChangeIsDrawnInItsOwnFrameAndTheLastIsFinished(t *testing.T) {
	for _, style := range []string{"ink", "density"} {
		inStudio(t, func(t *testing.T, s *studio) {
			s.delay = 40 * time.Millisecond // too slow for a full picture in each frame
			const frames = 8
			for frame := range frames {
				s.show(panned(t, frame, "style", style, "points", "3e6"))
				s.step()
				if s.painter.Drawn != s.source.Version || len(s.delivered) != frame+1 || s.painter.Shrink() == 1 {
					t.Fatalf("%s, frame %d: version %d is shown, at a shrink of %d", style, frame, s.painter.Drawn, s.painter.Shrink())
				}
			}
			s.settle()
			s.expectRendered(s.source.Scene())
			if wait, _ := s.painter.Step(s.source, 0); wait >= 0 {
				t.Errorf("%s: a finished picture asks for another frame in %v", style, wait)
			}
		})
	}
}

func TestSlowDraftsHoldUpNoFrameAndAreStillSeen(t *testing.T) {
	inStudio(t, func(t *testing.T, s *studio) {
		s.delay = time.Second
		for frame := range 100 {
			s.show(panned(t, frame))
			began := time.Now()
			s.step()
			if waited := time.Since(began); waited > patience || len(s.delivered) > 1 && waited > 0 {
				t.Fatalf("frame %d waited %v", frame, waited)
			}
			time.Sleep(30 * time.Millisecond)
		}
		if len(s.delivered) < 2 {
			t.Errorf("%d drafts were shown while the scene kept changing", len(s.delivered))
		}
		s.settle()
		s.expectRendered(s.source.Scene())
	})
}

func TestADraftThatIsGivenUpMakesTheNextCoarse(t *testing.T) {
	inStudio(t, func(t *testing.T, s *studio) {
		s.delay = time.Hour
		s.show(panned(t, 0))
		s.step()
		synctest.Wait()
		time.Sleep(stale)
		s.delay = time.Millisecond
		s.show(panned(t, 1))
		s.step()
		if s.painter.Drawn != 2 || s.painter.Shrink() != coarsest {
			t.Errorf("version %d is shown, at a shrink of %d", s.painter.Drawn, s.painter.Shrink())
		}
	})
}

func TestAChangeAbandonsTheFullPicture(t *testing.T) {
	inStudio(t, func(t *testing.T, s *studio) {
		s.show(panned(t, 0))
		s.step()
		s.delay = time.Hour
		time.Sleep(rest)
		s.step()
		synctest.Wait()
		s.delay = 0
		s.show(panned(t, 1))
		s.step()
		if s.painter.Drawn != 2 || len(s.delivered) != 2 {
			t.Errorf("version %d is shown, after %d pictures", s.painter.Drawn, len(s.delivered))
		}
	})
}

func TestARefusedSceneKeepsTheLastPictureAndSaysWhy(t *testing.T) {
	inStudio(t, func(t *testing.T, s *studio) {
		s.show(panned(t, 0))
		s.settle()
		shown := s.painter.Shown
		s.show(panned(t, 0, "size", "400x400", "bare", "false", "margins", "300,300,0,0"))
		s.settle()
		if s.painter.Shown != shown || s.painter.Whole != nil || !strings.Contains(s.painter.Notice, "no room") {
			t.Errorf("the notice is %q", s.painter.Notice)
		}
		s.show(panned(t, 1))
		s.settle()
		if s.painter.Notice != "" || s.painter.Whole == nil {
			t.Errorf("after a good scene, the notice is %q", s.painter.Notice)
		}
	})
}

func TestAFaultOfTheDeviceIsReturned(t *testing.T) {
	inStudio(t, func(t *testing.T, s *studio) {
		s.fault = errors.New("the driver reset")
		s.show(panned(t, 0))
		if _, err := s.painter.Step(s.source, 0); !errors.Is(err, s.fault) || len(s.delivered) > 0 {
			t.Errorf("got %v, and %d pictures", err, len(s.delivered))
		}
	})
}

func TestAHighlightLastsUntilItOrTheSceneChanges(t *testing.T) {
	inStudio(t, func(t *testing.T, s *studio) {
		expect := func(want string) {
			t.Helper()
			if s.painter.Lit != want {
				t.Errorf("%q is lit, want %q", s.painter.Lit, want)
			}
		}
		s.show(panned(t, 0))
		for _, word := range []string{"21", "12"} {
			lit := panned(t, 0, "address", word)
			s.highlight(word, lit)
			s.settle()
			expect(word)
			s.expectRendered(lit)
		}
		s.delay = time.Millisecond
		s.show(panned(t, 1))
		s.step()
		expect("")
		s.settle()
		expect("12")
		s.highlight("", nil)
		s.step()
		expect("")
	})
}
