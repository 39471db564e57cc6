package parts

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/frondlab/frond/render/internal/write/wholefile"
)

// A Set is all the shards of one job.
type Set struct {
	Header
	paths []string // by unit
	// known holds the files, closed: there may be more than a process may open.
	known map[string]*File
}

// Gather checks that the files are each shard of one job, once and whole. Its error
// names every one that is not.
func Gather(paths []string) (*Set, error) {
	s := &Set{known: map[string]*File{}}
	faults := s.open(paths)
	faults = append(faults, s.assign(paths)...)
	if unit := slices.Index(s.paths, ""); len(faults) == 0 && unit >= 0 {
		faults = append(faults, fmt.Sprintf("no shard has unit %d: they were divided differently, as by two builds of frond", unit+1))
	}
	const mostNamed = 12
	if len(faults) > mostNamed {
		faults = append(faults[:mostNamed], fmt.Sprintf("and %d more", len(faults)-mostNamed))
	}
	if len(faults) > 0 {
		return nil, errors.New(strings.Join(faults, "; "))
	}
	return s, nil
}

// open reads each file, and takes the job that most of them belong to as the set's.
func (s *Set) open(paths []string) (faults []string) {
	votes := map[string]int{}
	for _, path := range paths {
		f, err := Open(path, os.O_RDONLY)
		if err != nil {
			faults = append(faults, fmt.Sprintf("%s: %v", path, wholefile.Reason(err)))
			continue
		}
		_ = f.Close() // it was only read
		s.known[path] = f
		votes[f.Job]++
		if s.Job == "" || votes[f.Job] > votes[s.Job] {
			s.Header = f.Header
		}
	}
	return faults
}

// assign finds the file of each shard, and so of each unit.
func (s *Set) assign(paths []string) (faults []string) {
	s.paths = make([]string, s.Units)
	shards := make([]string, s.Shards)
	for _, path := range paths {
		switch f := s.known[path]; {
		case f == nil: // open has named it
		case f.Job != s.Job || f.Shards != s.Shards:
			faults = append(faults, path+" is foreign: it comes from another scene, other flags or another number of shards")
		case shards[f.Shard-1] != "":
			faults = append(faults, fmt.Sprintf("%s repeats shard %d/%d, which is %s", path, f.Shard, f.Shards, shards[f.Shard-1]))
		default:
			shards[f.Shard-1] = path
			if !s.take(path, f) {
				faults = append(faults, fmt.Sprintf("%s (shard %d/%d) is damaged or cut short", path, f.Shard, f.Shards))
			}
		}
	}
	for i, path := range shards {
		if path == "" {
			faults = append(faults, fmt.Sprintf("shard %d/%d is missing", i+1, s.Shards))
		}
	}
	return faults
}

// take notes that a file holds its own units, and reports whether it really has them all.
func (s *Set) take(path string, f *File) (whole bool) {
	for _, unit := range f.Own {
		if unit < 0 || unit >= s.Units || !f.Has(unit) {
			return false
		}
		s.paths[unit] = path
	}
	return !f.Torn
}

// Read returns a unit.
func (s *Set) Read(unit int) (data []byte, err error) {
	f := s.known[s.paths[unit]]
	f.file, err = os.Open(s.paths[unit])
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return f.Read(unit)
}
