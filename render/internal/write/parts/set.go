package parts

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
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
	var faults []string
	votes := map[string]int{}
	for _, path := range paths {
		f, err := Open(path, os.O_RDONLY)
		if e, ok := errors.AsType[*fs.PathError](err); ok {
			err = e.Err
		}
		if err != nil {
			faults = append(faults, fmt.Sprintf("%s: %v", path, err))
			continue
		}
		_ = f.Close() // it was only read
		s.known[path] = f
		if votes[f.Job]++; votes[f.Job] > votes[s.Job] || s.Job == "" {
			s.Header = f.Header
		}
	}
	s.paths = make([]string, s.Units)
	seen := make([]string, s.Shards)
	for _, path := range paths {
		switch f := s.known[path]; {
		case f == nil:
		case f.Job != s.Job || f.Shards != s.Shards:
			faults = append(faults, path+" is foreign: it comes from another scene, other flags or another number of shards")
		case seen[f.Shard-1] != "":
			faults = append(faults, fmt.Sprintf("%s repeats shard %d/%d, which is %s", path, f.Shard, f.Shards, seen[f.Shard-1]))
		default:
			if seen[f.Shard-1] = path; !s.take(path, f) {
				faults = append(faults, fmt.Sprintf("%s (shard %d/%d) is damaged or cut short", path, f.Shard, f.Shards))
			}
		}
	}
	for i, path := range seen {
		if path == "" {
			faults = append(faults, fmt.Sprintf("shard %d/%d is missing", i+1, s.Shards))
		}
	}
	if unit := slices.Index(s.paths, ""); len(faults) == 0 && unit >= 0 {
		faults = append(faults, fmt.Sprintf("no shard has unit %d: they were divided differently, as by two builds of frond", unit+1))
	}
	if most := 12; len(faults) > most {
		faults = append(faults[:most], fmt.Sprintf("and %d more", len(faults)-most))
	}
	if len(faults) > 0 {
		return nil, errors.New(strings.Join(faults, "; "))
	}
	return s, nil
}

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
	if f.file, err = os.Open(s.paths[unit]); err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return f.Read(unit)
}
