package render

import (
	"context"
	"errors"

	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/internal/write/parts"
	"github.com/frondlab/frond/render/scene"
)

// Merge joins the shards of a picture or a film into one file, in the format of path's
// extension. It names every part that is missing, repeated, damaged or foreign.
func Merge(ctx context.Context, shards []string, path string) error {
	_, err := MergeWithWarnings(ctx, shards, path)
	return err
}

// MergeWithWarnings is Merge, and also says what the format could not hold.
func MergeWithWarnings(ctx context.Context, shards []string, path string) (warnings []string, err error) {
	if len(shards) == 0 {
		return nil, &scene.Error{Place: path, Err: errors.New("there are no parts to merge")}
	}
	set, err := parts.Gather(shards)
	if err != nil {
		return nil, &scene.Error{Place: "merge", Err: err}
	}
	var report Report
	err = report.assemble(ctx, path, &set.Header, set.Read)
	return report.Warnings, err
}

// assemble writes a file from its units, which are bands or frames, and adds its warnings to the report.
func (r *Report) assemble(ctx context.Context, path string, h *parts.Header, unit func(int) ([]byte, error)) error {
	read := func(i int) ([]byte, error) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return unit(i)
	}
	assembleUnits := assembleBands
	if h.IsFilm() {
		assembleUnits = assembleFrames
	}
	out := &write.Output{Path: path}
	err := assembleUnits(ctx, out, h, read)
	r.warn(out.Warnings...)
	return err
}

func assembleFrames(ctx context.Context, out *write.Output, h *parts.Header, read func(int) ([]byte, error)) error {
	format, err := formatFor(out.Path, write.Of[write.FilmWriter]())
	if err != nil {
		return err
	}
	return format.Writer.(write.FilmWriter)(ctx, out, &write.Film{Frames: h.Units, FPS: h.FPS, Frame: read})
}

func assembleBands(ctx context.Context, out *write.Output, h *parts.Header, read func(int) ([]byte, error)) error {
	format, err := formatFor(out.Path, write.Of[write.RasterWriter]())
	if err != nil {
		return err
	}
	if !format.Needs.Has(write.Pixels) && h.Layout.Values == "" {
		return &scene.Error{Place: out.Path, Err: errors.New("these parts have axes, and no numbers; draw them with `bare`")}
	}
	readBand := func(i int) (write.Band, error) {
		data, err := read(i)
		if err != nil {
			return write.Band{}, err
		}
		return write.ParseBand(data)
	}
	bands := func(yield func(write.Band, error) bool) {
		for i := range h.Units {
			if !yield(readBand(i)) {
				return
			}
		}
	}
	return format.Writer.(write.RasterWriter)(ctx, out, &write.Raster{Layout: h.Layout, Bands: bands})
}
