package write

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/frondlab/frond/render/internal/write/wholefile"
)

// writeFrames writes a numbered PNG for each frame. No older frame is replaced until all the new
// ones are on the disk, so that a failure does not leave a mixture of two films.
func writeFrames(ctx context.Context, out *Output, film *Film) error {
	names := numberingOf(out.Path, film.Frames)
	var batch wholefile.Batch
	defer batch.Discard()
	for i := range film.Frames {
		path := names.path(i + 1)
		frame, err := film.Frame(i)
		if err != nil {
			return Failure(path, err)
		}
		err = batch.Add(path, func(file *os.File) error {
			_, err := file.Write(frame)
			return err
		})
		if err != nil {
			return Failure(path, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := batch.Commit(); err != nil {
		return Failure(out.Path, err)
	}
	switch stale := names.stale(film.Frames); len(stale) {
	case 0:
	case 1:
		out.warnf("%s was there before, and is not a frame of this film", stale[0])
	default:
		out.warnf("%d files from %s to %s were there before, and are not frames of this film", len(stale), stale[0], stale[len(stale)-1])
	}
	return nil
}

// A numbering names the frames of a film.
type numbering struct {
	folder, before, after string
	// digits is the least number of digits, and chosen says that the user did not give it.
	digits int
	chosen bool
}

// leastDigits is for a name that does not say how to number the frames.
const leastDigits = 4

var numberHere = regexp.MustCompile(`%0?([1-9]?)d`)

// numberingOf puts the number where the name has %d or the like, or else before its extension.
func numberingOf(path string, frames int) numbering {
	folder, name := filepath.Split(path)
	if at := numberHere.FindStringSubmatchIndex(name); at != nil {
		digits, _ := strconv.Atoi(name[at[2]:at[3]]) // 0 if there is none
		return numbering{folder: folder, before: name[:at[0]], after: name[at[1]:], digits: digits}
	}
	extension := filepath.Ext(name)
	return numbering{
		folder: folder,
		before: strings.TrimSuffix(name, extension) + "-",
		after:  extension,
		digits: max(leastDigits, len(strconv.Itoa(frames))),
		chosen: true,
	}
}

func (n numbering) path(number int) string {
	return fmt.Sprintf("%s%s%0*d%s", n.folder, n.before, n.digits, number, n.after)
}

// stale returns the files that another film under the same name would have written, and that
// one of so many frames does not replace.
func (n numbering) stale(frames int) (paths []string) {
	entries, _ := os.ReadDir(n.folder + ".") // a folder that cannot be listed gives no warning
	for _, entry := range entries {
		rest, begins := strings.CutPrefix(entry.Name(), n.before)
		digits, ends := strings.CutSuffix(rest, n.after)
		number, err := strconv.ParseUint(digits, 10, 31)
		if !begins || !ends || err != nil {
			continue
		}
		path := n.folder + entry.Name()
		sameDigits := path == n.path(int(number))
		pastTheEnd := sameDigits && int(number) > frames
		// The chosen number of digits grows with the length of the film.
		otherDigits := !sameDigits && n.chosen && len(digits) >= leastDigits
		if pastTheEnd || otherDigits {
			paths = append(paths, path)
		}
	}
	return paths
}
