package write

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// filmOf makes a film whose frames are drawn by a function.
func filmOf(frames int, fps float64, frame func(i int) image.Image) *Film {
	return &Film{Frames: frames, FPS: fps, Frame: func(i int) ([]byte, error) {
		if i < 0 || i >= frames {
			return nil, errors.New("there is no such frame")
		}
		var file bytes.Buffer
		err := png.Encode(&file, frame(i))
		return file.Bytes(), err
	}}
}

func plain(width, height int, c color.Color) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	draw.Draw(picture, picture.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	return picture
}

// fading is a frame that is lighter the later it comes.
func fading(i int) image.Image { return plain(2, 2, color.Gray{uint8(4 * i)}) }

func TestAGIFLastsAsLongAsItsFilm(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.gif")
	rapid.Check(t, func(t *rapid.T) {
		// The palette is chosen from 8 frames, and must tell them all apart.
		frames := rapid.IntRange(1, 8).Draw(t, "frames")
		fps := rapid.OneOf(rapid.Float64Range(0.01, 1000), rapid.Float64Range(40, 120)).Draw(t, "fps")
		out := &Output{Path: path}
		if err := writeGIF(t.Context(), out, filmOf(frames, fps, fading)); err != nil {
			t.Fatal(err)
		}
		film := must(gif.DecodeAll(bytes.NewReader(must(os.ReadFile(path)))))
		hundredths := 0
		for i, delay := range film.Delay {
			// Each picture is the frame that the film shows at that time.
			shown := float64(color.GrayModel.Convert(film.Image[i].At(0, 0)).(color.Gray).Y) / 4
			if due := float64(hundredths) / 100 * fps; delay < 2 || math.Abs(shown-due) > 1.25 {
				t.Fatalf("picture %d is frame %v, not %v, and lasts %d", i, shown, due, delay)
			}
			hundredths += delay
		}
		if want := max(2, 100*float64(frames)/fps); math.Abs(float64(hundredths)-want) > 1.001 {
			t.Fatalf("it lasts %d hundredths of a second, not %v", hundredths, want)
		}
		if dropped := len(film.Image) < frames; dropped != (len(out.Warnings) > 0) {
			t.Fatalf("%d frames of %d are kept, with warnings %q", len(film.Image), frames, out.Warnings)
		}
	})
}

// throughVideo writes a picture as a video, and returns the last frame that ffmpeg reads from it.
func throughVideo(t *testing.T, extension string, picture image.Image) (frame image.Image, warnings []string) {
	t.Helper()
	out := &Output{Path: filepath.Join(t.TempDir(), "a"+extension)}
	format, _ := Of[FilmWriter]().Find(out.Path)
	film := filmOf(2, 30, func(int) image.Image { return picture })
	if err := format.Writer.(FilmWriter)(t.Context(), out, film); err != nil {
		t.Fatal(err)
	}
	decoder := "h264"
	if extension == ".webm" {
		decoder = "libvpx-vp9" // ffmpeg's own decoder drops the alpha
	}
	decoded := out.Path + ".png"
	if said, err := exec.CommandContext(t.Context(), "ffmpeg", "-v", "error", "-c:v", decoder, "-i", out.Path, "-update", "1", decoded).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, said)
	}
	return must(png.Decode(bytes.NewReader(must(os.ReadFile(decoded))))), out.Warnings
}

func near(got color.Color, want color.NRGBA) bool {
	c := color.NRGBAModel.Convert(got).(color.NRGBA)
	apart := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	if want.A == 0 {
		return c.A < 8
	}
	return max(apart(c.R, want.R), apart(c.G, want.G), apart(c.B, want.B), apart(c.A, want.A)) < 16
}

func TestTransparentVideos(t *testing.T) {
	// Three stripes: nothing, black that half covers, and red.
	stripes := []color.NRGBA{{}, {A: 128}, {R: 255, A: 255}}
	picture := plain(47, 16, stripes[0])
	for i, c := range stripes {
		draw.Draw(picture, image.Rect(16*i, 0, 16*i+16, 16), image.NewUniform(c), image.Point{}, draw.Src)
	}
	deep := image.NewNRGBA64(picture.Rect)
	draw.Draw(deep, deep.Rect, picture, image.Point{}, draw.Src)
	for _, c := range []struct {
		extension string
		want      []color.NRGBA
		warnings  int
	}{
		{".webm", stripes, 0},
		{".mp4", []color.NRGBA{{255, 255, 255, 255}, {127, 127, 127, 255}, stripes[2]}, 1},
	} {
		for _, source := range []image.Image{picture, deep} {
			frame, warnings := throughVideo(t, c.extension, source)
			for i, want := range c.want {
				if got := frame.At(16*i+8, 8); !near(got, want) {
					t.Errorf("%s from %T: stripe %d is %v, not %v", c.extension, source, i, got, want)
				}
			}
			if len(warnings) != c.warnings {
				t.Errorf("%s: the warnings are %q", c.extension, warnings)
			}
		}
	}
}

// To stretch lines one pixel wide by a pixel would turn those in the middle grey.
func TestOddSidesArePaddedAndNotStretched(t *testing.T) {
	for _, size := range []image.Point{{33, 32}, {32, 33}, {33, 33}} {
		shade := func(x, y int) color.NRGBA {
			level := uint8(40 + 120*(min(x, size.X-1)%2) + 60*(min(y, size.Y-1)%2))
			return color.NRGBA{level, level, level, 255}
		}
		picture := plain(size.X, size.Y, color.White)
		for i := range size.X * size.Y {
			picture.Set(i%size.X, i/size.X, shade(i%size.X, i/size.X))
		}
		for _, extension := range []string{".mp4", ".webm"} {
			frame, warnings := throughVideo(t, extension, picture)
			even := image.Pt(size.X+size.X%2, size.Y+size.Y%2)
			if frame.Bounds().Size() != even || len(warnings) > 0 {
				t.Fatalf("%s of %v has size %v, and warnings %q", extension, size, frame.Bounds().Size(), warnings)
			}
			for i := range even.X * even.Y {
				if x, y := i%even.X, i/even.X; !near(frame.At(x, y), shade(x, y)) {
					t.Fatalf("%s of %v: (%d, %d) is %v, not %v", extension, size, x, y, frame.At(x, y), shade(x, y))
				}
			}
		}
	}
}

func TestFFmpegIsJudgedByItsLogToo(t *testing.T) {
	err := ffmpegFailure(nil, "[error] Error closing file the film: No space left on device\n")
	if err == nil || !strings.HasSuffix(err.Error(), ": Error closing file the film: No space left on device") {
		t.Errorf("got %v", err)
	}
	if err := ffmpegFailure(nil, "libtinfo.so.6: no version information available\n"); err != nil {
		t.Errorf("a remark of the loader's gave %v", err)
	}
	if exit := errors.New("signal: killed"); !errors.Is(ffmpegFailure(exit, ""), exit) {
		t.Error("a silent death was not reported")
	}
}

func TestOlderFramesThatStayAreNamed(t *testing.T) {
	for _, c := range []struct {
		name    string
		old     []string
		written []string
		warning string
	}{
		{"f.png", []string{"f-0001.png", "f-0003.png", "f-0004.png", "f-0005.png"}, []string{"f-0001.png", "f-0002.png"}, "3 files from f-0003.png to f-0005.png "},
		{"f.png", []string{"f-00001.png"}, []string{"f-0001.png", "f-0002.png"}, "f-00001.png was "},
		{"[%d]*.png", []string{"[2]*.png", "[10]*.png"}, []string{"[1]*.png", "[2]*.png"}, "[10]*.png was "},
		{"%03d.png", []string{"002.png", "3.png", "+03.png", "003.gif", "a003.png"}, []string{"001.png", "002.png"}, ""},
		{"f.png", []string{"f-3.png", "f-final.png", "f.png", "g-0003.png"}, []string{"f-0001.png", "f-0002.png"}, ""},
	} {
		t.Chdir(t.TempDir())
		for _, name := range c.old {
			must(0, os.WriteFile(name, []byte("old"), 0o600))
		}
		out := &Output{Path: c.name}
		film := filmOf(2, 30, fading)
		must(0, writeFrames(t.Context(), out, film))
		if said := strings.Join(out.Warnings, "\n"); !strings.HasPrefix(said, c.warning) || (said == "") != (c.warning == "") {
			t.Errorf("%s over %v: got %q, want %q", c.name, c.old, said, c.warning)
		}
		for _, name := range slices.Concat(c.old, c.written) {
			want := []byte("old")
			if i := slices.Index(c.written, name); i >= 0 {
				want = must(film.Frame(i))
			}
			if !bytes.Equal(must(os.ReadFile(name)), want) {
				t.Errorf("%s: %s is wrong", c.name, name)
			}
		}
	}
}

func TestAFrameThatCannotBeReadLeavesNoFile(t *testing.T) {
	for _, format := range Of[FilmWriter]() {
		folder := t.TempDir()
		film := filmOf(2, 30, fading)
		film.Frames = 3
		err := format.Writer.(FilmWriter)(t.Context(), &Output{Path: filepath.Join(folder, "a"+format.Extension)}, film)
		if left := must(os.ReadDir(folder)); err == nil || !strings.Contains(err.Error(), "no such frame") || len(left) > 0 {
			t.Errorf("%s: got %v, and the files %v", format.Extension, err, left)
		}
	}
}
