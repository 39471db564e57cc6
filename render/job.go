package render

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/frondlab/frond/render/internal/write/parts"
	"github.com/frondlab/frond/render/internal/write/wholefile"
	"github.com/frondlab/frond/render/scene"
)

// Limits on a Job.
const leastTile, maxShards = 16, 1 << 20

// A Job says how long work is divided and followed. None of it changes a pixel. The zero
// value does all the work, from the start.
type Job struct {
	// Tile is the longest side of a tile, in pixels.
	Tile int
	// With Shards above 0, only shard number Shard, from 1, is drawn, and the file is a
	// part for Merge.
	Shard, Shards int
	// Resume goes on from the work that an interrupted run left beside the file.
	Resume bool
	// Progress, if set, is told the share of this run's work that is done.
	Progress func(done float64)
}

func (j *Job) check() error {
	if j.Tile != 0 && j.Tile < leastTile {
		return &scene.Error{Place: "`tile`", Err: fmt.Errorf("expected at least %d pixels, but found %d", leastTile, j.Tile)}
	}
	sharded := j.Shard != 0 || j.Shards != 0
	if sharded && (j.Shard < 1 || j.Shard > j.Shards || j.Shards > maxShards) {
		return &scene.Error{Place: "`shard`", Err: fmt.Errorf("expected I/N with 1 ≤ I ≤ N ≤ %d, but found %d/%d", maxShards, j.Shard, j.Shards)}
	}
	return nil
}

// work is divided into units: a picture's bands, or a film's frames.
type work struct {
	header parts.Header
	// identity is all that the units depend on.
	identity string
	costs    []uint64
	// make makes one unit. As it goes, it may tell how much of the unit's cost is spent.
	make func(unit int, spent func(cost uint64)) ([]byte, error)
}

// run makes the units that are not yet in the resume file. That file then becomes the
// shard, or else is assembled into the output and removed.
func (j *Job) run(ctx context.Context, w work, path string, report *Report) error {
	resumePath := path + ".resume"
	header := j.headerFor(w)
	file, err := j.openResumeFile(resumePath, header, report)
	if err != nil {
		return err
	}
	spool := newSpool(file)
	isShard := j.Shards > 0
	err = j.makeUnits(ctx, w, spool, path)
	if err == nil && !isShard {
		err = report.assemble(ctx, path, &spool.Header, spool.read)
	}
	// The units held in memory go to the file only if that is to be kept. After an error, the
	// first one is reported.
	if err != nil || isShard {
		err = cmp.Or(err, cannotWrite(path, spool.flush()))
	}
	err = cmp.Or(err, spool.Close())
	switch {
	case err == nil && isShard:
		return os.Rename(resumePath, path)
	case err == nil || spool.Count() == 0:
		return errors.Join(err, os.Remove(resumePath))
	}
	advice := fmt.Sprintf("%d of %d parts are kept in %s; `resume` goes on from them", spool.Count(), len(header.Own), resumePath)
	return &unfinished{err: err, advice: advice}
}

// headerFor completes the header of some work with this job's share of it.
func (j *Job) headerFor(w work) parts.Header {
	h := w.header
	h.Shard, h.Shards = max(j.Shard, 1), max(j.Shards, 1)
	h.Units = len(w.costs)
	h.Job = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(nil, w.identity, h.Units)))
	h.Own = parts.Divide(w.costs, h.Shard, h.Shards)
	return h
}

// unfinished is an error that left work to resume.
type unfinished struct {
	err    error
	advice string
}

func (u *unfinished) Unwrap() error { return u.err }

func (u *unfinished) Error() string {
	if errors.Is(u.err, context.Canceled) {
		return "interrupted: " + u.advice
	}
	return u.err.Error() + "; " + u.advice
}

// openResumeFile opens the work that an earlier run left, if the job resumes, or else starts afresh.
func (j *Job) openResumeFile(path string, h parts.Header, report *Report) (*parts.File, error) {
	create := func() (*parts.File, error) {
		file, err := parts.Create(path, h)
		return file, cannotWrite(path, err)
	}
	// An empty file is from a run that was killed before it wrote anything.
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Size() == 0 {
		return create()
	}
	old, err := parts.Open(path, os.O_RDWR)
	if err != nil {
		// Damaged work may be replaced, but not a file that is someone else's.
		if j.Resume || errors.Is(err, parts.ErrNotAPart) {
			return nil, &scene.Error{Place: path, Err: fmt.Errorf("%w; move it, or choose another output", wholefile.Reason(err))}
		}
		return create()
	}
	if j.Resume && old.Job == h.Job && old.Shard == h.Shard && old.Shards == h.Shards {
		return old, old.Trim()
	}
	_ = old.Close() // it was only read
	if j.Resume {
		err := errors.New("this work was left by another scene or other flags; repeat them, or start again without `resume`")
		return nil, &scene.Error{Place: path, Err: err}
	}
	report.Warnings = append(report.Warnings, fmt.Sprintf("the unfinished work in %s was dropped; `resume` would have gone on from it", path))
	return create()
}

// makeUnits makes the job's own units that the spool lacks.
func (j *Job) makeUnits(ctx context.Context, w work, spool *spool, path string) error {
	var total, done uint64
	for _, unit := range spool.Own {
		if !spool.Has(unit) {
			total += w.costs[unit]
		}
	}
	for _, unit := range spool.Own {
		if spool.Has(unit) {
			continue
		}
		data, err := w.make(unit, func(cost uint64) { j.tell(done+min(cost, w.costs[unit]), total) })
		if err != nil {
			return err
		}
		// A unit that was finished is kept, even if the run has since been cancelled.
		if err := spool.add(unit, data); err != nil {
			return cannotWrite(path, err)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		done += w.costs[unit]
		j.tell(done, total)
	}
	return nil
}

func (j *Job) tell(done, total uint64) {
	if j.Progress != nil {
		j.Progress(min(1, float64(done)/float64(max(total, 1))))
	}
}
