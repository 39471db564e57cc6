package render

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/formats"
	"github.com/frondlab/frond/render/internal/parts"
	"github.com/frondlab/frond/render/internal/wholefile"
	"github.com/frondlab/frond/render/scene"
)

const (
	// A picture with at most so many pixels and points is drawn in one band, with no
	// resume file.
	wholePixels, wholePoints = 1920 * 1200, 1 << 33
	// bandPixels bounds a band, and so the memory.
	bandPixels = 1 << 25
	// pixelCost is what a pixel costs to paint and write, in points.
	pixelCost = 16
	// csvPoints is the default for a table of points.
	csvPoints = "100000"
)

// Save draws a scene into a file, in the format of path's extension: .png, .npy, .exr,
// .pdf, .svg, .csv or .ply; or writes the scene as .toml, or its maps as .ifs or .flame.
// The first three are drawn a band at a time, so they may be of any
// size, resumed and sharded. The file appears whole or not at all.
func (r *Renderer) Save(ctx context.Context, s *scene.Scene, path string, job Job) (report Report, err error) {
	backends, done, err := (*engine.Renderer)(r).Turn(ctx)
	if err != nil {
		return report, err
	}
	defer done()
	began, format := time.Now(), extension(path)
	allowed := slices.Concat(rasterFormats, []string{".pdf", ".svg", ".csv", ".ply", ".ifs", ".flame", ".toml"})
	if job.Shards > 0 {
		allowed = nil
	}
	if err := cmp.Or(job.check(), checkPath(path, allowed)); err != nil {
		return report, err
	}
	if job.Shards == 0 && format == ".toml" {
		if _, _, err := engine.Open(s); err != nil {
			return report, err
		}
		return Report{Backend: "none", Device: "only the scene was written", Warnings: s.Warnings()}, SaveScene(path, s)
	}
	if job.Shards == 0 && (format == ".ifs" || format == ".flame") {
		return export(s, path)
	}
	if s, err = suited(s, format); err != nil {
		return report, err
	}
	d, err := backends.Begin(ctx, s)
	if err != nil {
		return report, err
	}
	var played uint64
	d.Tile, d.Progress = job.Tile, func(points uint64) {
		played += points
		job.tell(played, d.Points)
	}
	if job.Shards == 0 {
		omitUnread(d, format)
	}
	switch rows := bandRows(d, job); {
	case job.Shards > 0 || rows < d.View.Height && slices.Contains(rasterFormats, format):
		if d.Plan == nil {
			return report, s.Blame("backend", errors.New("the reference draws no shards"))
		}
		err = job.run(ctx, bandsOf(ctx, d, rows, format, job.Shards > 0), path, &report)
	case format == ".csv" || format == ".ply":
		err = cannotWrite(path, wholefile.Write(path, func(w io.Writer) (err error) {
			write := map[bool]func(context.Context, io.Writer, *engine.Drawing) (uint64, error){true: formats.WriteCSV, false: formats.WritePLY}
			d.Plotted, err = write[format == ".csv"](ctx, w, d)
			return err
		}))
	case format == ".pdf" || format == ".svg":
		err = savePage(ctx, d, path)
	default:
		if err = d.Render(ctx, d.Bounds()); err == nil {
			err = (*Picture)(engine.NewPicture(d)).Save(path)
		}
	}
	report.add(d)
	report.finish(began)
	return report, err
}

// omitUnread spares a drawing the work on what a format does not hold.
func omitUnread(d *engine.Drawing, format string) {
	switch {
	case d.Plan == nil:
	case format == ".npy":
		d.Picture.Unseen = true
		if d.Pen == nil {
			d.Colours = nil
		}
	case format == ".png":
		// In space the axis box reads the coverage, to pass behind the ink.
		d.Sheet.Unmeasured = d.Pen != nil && !d.Subject.Space()
	}
}

// suited changes what a format needs changed.
func suited(s *scene.Scene, format string) (*scene.Scene, error) {
	s = s.Clone()
	switch format {
	case ".npy":
		return s, s.Set("bare", "true")
	case ".exr":
		return s, s.Set("bits", "16")
	case ".csv", ".ply":
		_, view, err := s.Build(0)
		if err == nil && view.Points == 0 {
			err = s.Set("points", csvPoints)
		}
		if err == nil && view.Camera.Wall != "" {
			err = s.Set("wall", "none")
		}
		// The points are played on the host, from a plan of ordinary size.
		return s, errors.Join(err, s.Set("style", "density"), s.Set("bare", "true"), s.Set("size", "1024x1024"),
			s.Set("supersample", "1"), s.Set("backend", "cpu"))
	}
	return s, nil
}

// bandRows is the height of a band. Pieces that cross from one band to the next are played
// twice, so bands are as tall as memory allows, while leaving several for each shard.
func bandRows(d *engine.Drawing, job Job) int {
	width, height := d.View.Width, d.View.Height
	switch {
	case d.Plan == nil:
		return height
	case job.Tile > 0:
		return min(job.Tile, bandPixels/width)
	case job.Shards > 0:
		return min(max(64, (height+3*job.Shards-1)/(3*job.Shards)), 512, bandPixels/width)
	case int64(width)*int64(height) > wholePixels:
		return min(512, bandPixels/width)
	case d.Points > wholePoints:
		return 256
	}
	return height
}

func bandsOf(ctx context.Context, d *engine.Drawing, rows int, format string, shard bool) work {
	// A shard does not know the format that it will be merged into.
	layout := formats.LayoutOf(d, shard || format != ".npy", d.Frame == nil && (shard || format != ".png"))
	band := func(i int) image.Rectangle {
		return image.Rect(0, i*rows, d.View.Width, (i+1)*rows).Intersect(d.Bounds())
	}
	costs, times := make([]uint64, (d.View.Height+rows-1)/rows), d.View.Figure.Supersample
	for i := range costs {
		fine := band(i).Sub(d.Plot.Min)
		costs[i] = d.Plan.Load(fine.Min.Y*times, fine.Max.Y*times) + uint64(pixelCost*fine.Dx()*fine.Dy()*times*times)
	}
	return work{
		header: parts.Header{Layout: layout}, identity: fmt.Sprint(layout.Scene, layout.Pixels, layout.Values, rows), costs: costs,
		make: func(unit int, spent func(uint64)) ([]byte, error) {
			var played uint64
			d.Progress = func(points uint64) {
				played += points
				spent(played)
			}
			if err := d.Render(ctx, band(unit)); err != nil {
				return nil, err
			}
			return layout.Encode(d).Bytes(), nil
		},
	}
}

func savePage(ctx context.Context, d *engine.Drawing, path string) error {
	page := map[string]func(*engine.Drawing) formats.Page{".pdf": formats.NewPDF, ".svg": formats.NewSVG}[extension(path)](d)
	if err := formats.DrawPage(ctx, page, d); err != nil {
		return err
	}
	return cannotWrite(path, wholefile.Write(path, func(w io.Writer) error {
		file, err := page.Bytes()
		if err == nil {
			_, err = w.Write(file)
		}
		return err
	}))
}
