package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/formats"
	"github.com/frondlab/frond/render/internal/parts"
	"github.com/frondlab/frond/render/internal/wholefile"
	"github.com/frondlab/frond/render/scene"
)

var (
	rasterFormats = []string{".png", ".npy", ".exr"}
	filmFormats   = []string{".png", ".gif", ".mp4", ".webm"}
)

// checkPath reports why a file could not be written, before a long drawing. If there
// are formats, the name must end in one.
func checkPath(path string, formats []string) error {
	if last := len(formats) - 1; last >= 0 && !slices.Contains(formats, extension(path)) {
		allowed := strings.TrimPrefix(strings.Join(formats[:last], ", ")+" or "+formats[last], " or ")
		return &scene.Error{Place: path, Err: fmt.Errorf("the name must end in %s, which gives the format", allowed)}
	}
	if err := wholefile.Check(path); err != nil {
		return &scene.Error{Place: path, Err: fmt.Errorf("cannot write: %w", err)}
	}
	return nil
}

func checkFilmPath(path string) error {
	if err := checkPath(path, filmFormats); err != nil || formats.Codecs[extension(path)] == nil {
		return err
	}
	_, err := formats.FindFFmpeg()
	return err
}

func cannotWrite(path string, err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("%s: cannot write: %w", path, wholefile.Reason(err))
}

// Merge joins the shards of a picture or a film into one file, in the format of path's
// extension. It names every part that is missing, repeated, damaged or foreign.
func Merge(ctx context.Context, shards []string, path string) error {
	if len(shards) == 0 {
		return &scene.Error{Place: path, Err: errors.New("there are no parts to merge")}
	}
	set, err := parts.Gather(shards)
	switch {
	case err != nil:
		return &scene.Error{Place: "merge", Err: err}
	case set.Layout == nil:
		err = checkFilmPath(path)
	case extension(path) == ".npy" && set.Layout.Values == "":
		err = &scene.Error{Place: path, Err: errors.New("these parts have axes, and no numbers; draw them with --bare")}
	default:
		err = checkPath(path, rasterFormats)
	}
	if err != nil {
		return err
	}
	return assemble(ctx, path, &set.Header, set.Read)
}

func assemble(ctx context.Context, path string, h *parts.Header, unit func(int) ([]byte, error)) error {
	read := func(i int) ([]byte, error) {
		data, err := unit(i)
		return data, cmp.Or(ctx.Err(), err)
	}
	if h.Layout == nil {
		return writeFilm(ctx, path, &formats.Film{Frames: h.Units, FPS: h.FPS, Frame: read})
	}
	return writeRaster(path, h.Layout, func(yield func(formats.Band, error) bool) {
		for i := range h.Units {
			data, err := read(i)
			band, damage := formats.ParseBand(data)
			if !yield(band, cmp.Or(err, damage)) {
				return
			}
		}
	})
}

func writeRaster(path string, layout *formats.Layout, bands formats.Bands) error {
	switch extension(path) {
	case ".exr":
		return cannotWrite(path, wholefile.WriteFile(path, func(file *os.File) error { return layout.WriteEXR(file, bands) }))
	case ".npy":
		return cannotWrite(path, wholefile.Write(path, func(w io.Writer) error { return layout.WriteNPY(w, bands) }))
	}
	return cannotWrite(path, wholefile.Write(path, func(w io.Writer) error { return layout.WritePNG(w, bands) }))
}

func writeFilm(ctx context.Context, path string, film *formats.Film) error {
	switch format := extension(path); format {
	case ".gif":
		return cannotWrite(path, wholefile.Write(path, film.WriteGIF))
	case ".mp4", ".webm":
		return cannotWrite(path, wholefile.WriteFile(path, func(file *os.File) error { return film.WriteVideo(ctx, file.Name(), format) }))
	}
	for i := range film.Frames {
		name := frameName(path, i+1, film.Frames)
		if err := wholefile.Write(name, func(w io.Writer) error {
			frame, err := film.Frame(i)
			if err == nil {
				_, err = w.Write(frame)
			}
			return err
		}); err != nil {
			return cannotWrite(name, err)
		}
	}
	return nil
}

var numberHere = regexp.MustCompile(`%0?([1-9]?)d`)

// frameName puts a number where the name has %d or the like, or else before its extension.
func frameName(path string, number, frames int) string {
	folder, name := filepath.Split(path)
	at := numberHere.FindStringSubmatchIndex(name)
	if at == nil {
		stem := strings.TrimSuffix(path, filepath.Ext(path))
		return fmt.Sprintf("%s-%0*d%s", stem, max(4, len(strconv.Itoa(frames))), number, filepath.Ext(path))
	}
	width, _ := strconv.Atoi(name[at[2]:at[3]]) // 0 if there is none
	return fmt.Sprintf("%s%s%0*d%s", folder, name[:at[0]], width, number, name[at[1]:])
}
