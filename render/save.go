package render

import (
	"context"
	"errors"
	"time"

	"github.com/frondlab/frond/render/internal/engine"
	"github.com/frondlab/frond/render/internal/write"
	"github.com/frondlab/frond/render/scene"
)

// defaultPoints is how many points a file of points has, unless the scene says.
const defaultPoints = "100000"

// shardFormat stands for a shard, which does not know the format that it will be merged into.
var shardFormat = write.Format{Needs: write.Pixels | write.Values}

// Save writes a scene to a file, in the format of path's extension; [Formats] lists them. Most
// hold a picture, and some hold its points, its maps or the scene itself. Rasters are drawn a
// band at a time, so they may be of any size, resumed and sharded. The file appears whole or
// not at all.
func (r *Renderer) Save(ctx context.Context, s *scene.Scene, path string, job Job) (report Report, err error) {
	backends, done, err := (*engine.Renderer)(r).Turn(ctx)
	if err != nil {
		return report, err
	}
	defer done()
	began := time.Now()
	format, err := job.format(path, write.Stills())
	if err != nil {
		return report, err
	}
	out := &write.Output{Path: path}
	switch writer := format.Writer.(type) {
	case write.SceneWriter:
		return saveScene(ctx, s, out, writer)
	case write.MapsWriter:
		return saveMaps(ctx, s, out, writer)
	}

	s, err = sceneFor(format, s)
	if err != nil {
		return report, err
	}
	d, err := backends.Begin(ctx, s)
	if err != nil {
		return report, err
	}
	if job.Shards > 0 && d.Plan == nil {
		return report, s.Blame("backend", errors.New("the reference draws no shards"))
	}
	d.Tile = job.Tile
	var played uint64
	d.Progress = func(points uint64) {
		played += points
		job.tell(played, d.Points)
	}
	switch writer := format.Writer.(type) {
	case write.RasterWriter:
		err = saveRaster(ctx, d, out, format, job, &report)
	case write.PageWriter:
		err = savePage(ctx, d, out, writer)
	case write.PointsWriter:
		err = writer(ctx, out, pointsOf(d))
	case nil: // a shard
		err = job.run(ctx, bandsOf(ctx, d, bandRows(d, job), shardFormat.Needs), path, &report)
	}
	report.add(d)
	report.warn(out.Warnings...)
	report.finish(began)
	return report, err
}

// format checks a job and its output, and returns the output's format. A shard may have any name.
func (j *Job) format(path string, allowed write.Formats) (write.Format, error) {
	if err := j.check(); err != nil {
		return write.Format{}, err
	}
	if j.Shards > 0 {
		return shardFormat, checkWritable(path)
	}
	return formatFor(path, allowed)
}

// sceneFor returns a copy of a scene, with the settings that a format needs.
func sceneFor(format write.Format, s *scene.Scene) (*scene.Scene, error) {
	var settings [][2]string
	if format.Needs.Has(write.Values) && !format.Needs.Has(write.Pixels) {
		settings = append(settings, [2]string{"bare", "true"})
	}
	if format.Needs.Has(write.SixteenBits) {
		settings = append(settings, [2]string{"bits", "16"})
	}
	if _, ok := format.Writer.(write.PointsWriter); ok {
		_, view, err := s.Build(0)
		if err != nil {
			return nil, err
		}
		settings = append(settings, pointSettings(view)...)
	}
	s = s.Clone()
	for _, setting := range settings {
		if err := s.Set(setting[0], setting[1]); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// pointSettings have the points played on the host, from a plan of ordinary size.
func pointSettings(view scene.View) [][2]string {
	settings := [][2]string{{"style", "density"}, {"bare", "true"}, {"size", "1024x1024"}, {"supersample", "1"}, {"backend", "cpu"}}
	if view.Points == 0 {
		settings = append(settings, [2]string{"points", defaultPoints})
	}
	if view.Camera.Wall != "" {
		settings = append(settings, [2]string{"wall", "none"})
	}
	return settings
}
