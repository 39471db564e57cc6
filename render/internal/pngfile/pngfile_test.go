package pngfile

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func noise(width, height int) *image.RGBA {
	picture, random := image.NewRGBA(image.Rect(0, 0, width, height)), rand.New(rand.NewPCG(1, 1))
	for i := range picture.Pix {
		picture.Pix[i] = 255
		if i%4 < 3 {
			picture.Pix[i] = uint8(random.IntN(4) * 85)
		}
	}
	return picture
}

// write writes the picture as two runs.
func write(w io.Writer, picture *image.RGBA, scene []byte) error {
	h := &Header{Width: picture.Rect.Dx(), Height: picture.Rect.Dy(), Bits: 8, Scene: "#" + string(scene)}
	out, top := NewWriter(w, h), h.Height/3
	return errors.Join(out.Add(h.Deflate(picture.Pix, picture.Stride, top)),
		out.Add(h.Deflate(picture.Pix[top*picture.Stride:], picture.Stride, h.Height-top)), out.Close())
}

func TestTheStandardDecoderReadsWhatIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		picture, scene := noise(rapid.IntRange(1, 700).Draw(t, "width"), rapid.IntRange(1, 700).Draw(t, "height")), rapid.String().Draw(t, "scene")
		var file bytes.Buffer
		if err := write(&file, picture, []byte(scene)); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadScene(bytes.NewReader(file.Bytes()), 1<<20); err != nil || string(got) != "#"+scene {
			t.Fatalf("the scene came back as %q, %v", got, err)
		}
		if decoded, err := png.Decode(&file); err != nil || !bytes.Equal(decoded.(*image.RGBA).Pix, picture.Pix) {
			t.Fatalf("the pixels differ: %v", err)
		}
	})
}

func TestFaults(t *testing.T) {
	var ours, foreign bytes.Buffer
	if write(&ours, noise(4, 4), []byte("kind")) != nil || png.Encode(&foreign, noise(4, 4)) != nil {
		t.Fatal("cannot encode")
	}
	for want, file := range map[string][]byte{
		"no scene":  foreign.Bytes(),
		"cut short": ours.Bytes()[:60],
		"damaged":   bytes.Replace(ours.Bytes(), []byte("kind"), []byte("kine"), 1),
	} {
		if _, err := ReadScene(bytes.NewReader(file), 1<<20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
