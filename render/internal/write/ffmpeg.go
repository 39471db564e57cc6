package write

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// A codec is what ffmpeg must be told for one format of video.
type codec struct {
	arguments []string
	// alpha is set if the format can be transparent.
	alpha bool
}

func findFFmpeg() (string, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return "", errors.New("MP4 and WebM need ffmpeg, which is not installed (sudo apt-get install ffmpeg); .gif and .png need nothing")
	}
	return program, nil
}

// writeVideo has ffmpeg encode a film.
func writeVideo(ctx context.Context, out *Output, film *Film, c codec) error {
	first, err := film.Frame(0)
	if err != nil {
		return Failure(out.Path, err)
	}
	frame, err := png.DecodeConfig(bytes.NewReader(first))
	if err != nil {
		return Failure(out.Path, err)
	}
	transparent := frame.ColorModel == color.NRGBAModel || frame.ColorModel == color.NRGBA64Model

	var filters []string
	pixelFormat := "yuv420p"
	if transparent && c.alpha {
		pixelFormat = "yuva420p"
	} else if transparent {
		filters = append(filters, ontoWhite)
		out.warnf("this format cannot be transparent, so the film is on white; .webm, .gif and .png can")
	}
	if frame.Width%2 == 1 || frame.Height%2 == 1 {
		filters = append(filters, padding(frame.Width%2, frame.Height%2))
	}
	// Players assume BT.709.
	filters = append(filters, "scale=out_color_matrix=bt709", "format="+pixelFormat)
	arguments := slices.Concat([]string{
		"-f", "image2pipe", "-c:v", "png", "-framerate", fmt.Sprint(film.FPS), "-i", "pipe:0",
		"-vf", strings.Join(filters, ","),
		"-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
	}, c.arguments)
	return out.file(ctx, func(file *os.File) error { return runFFmpeg(ctx, arguments, film, file.Name()) })
}

// ontoWhite is a filter that lays each frame over a white copy of itself.
const ontoWhite = "format=rgba,split[ink][copy];" +
	"[copy]lutrgb=r=maxval:g=maxval:b=maxval:a=maxval[paper];" +
	"[paper][ink]overlay=format=rgb"

// padding returns a filter that repeats the last column and row so many times. Players need even
// sides, and to stretch the frames would blur them.
func padding(columns, rows int) string {
	return fmt.Sprintf("format=gbrap,pad=iw+%[1]d:ih+%[2]d,fillborders=right=%[1]d:bottom=%[2]d:mode=smear", columns, rows)
}

// runFFmpeg feeds the frames to ffmpeg, which writes over the file at path.
func runFFmpeg(ctx context.Context, arguments []string, film *Film, path string) error {
	program, err := findFFmpeg()
	if err != nil {
		return err
	}
	// The prefix keeps ffmpeg from taking a name for an option or a protocol.
	target := "file:" + path
	cmd := exec.CommandContext(ctx, program, slices.Concat([]string{"-v", "level+error", "-xerror", "-y"}, arguments, []string{target})...)
	var log strings.Builder
	cmd.Stderr = &log
	pipe, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	feeding := cmp.Or(film.feed(pipe), pipe.Close())
	exit := cmd.Wait()
	if err := ctx.Err(); err != nil {
		return err
	}
	// The temporary file's name would mean nothing to the user.
	if err := ffmpegFailure(exit, strings.ReplaceAll(log.String(), target, "the film")); err != nil {
		return err
	}
	return feeding
}

func (f *Film) feed(w io.Writer) error {
	for i := range f.Frames {
		frame, err := f.Frame(i)
		if err != nil {
			return err
		}
		if _, err := w.Write(frame); err != nil {
			return err
		}
	}
	return nil
}

var loggedError = regexp.MustCompile(`\[(?:error|fatal|panic)\] (.*)`)

// ffmpegFailure judges a run by its log as well as by its exit status, because ffmpeg 5.1 exits
// with 0 when it fails to close its file.
func ffmpegFailure(exit error, log string) error {
	if logged := loggedError.FindStringSubmatch(log); logged != nil {
		return fmt.Errorf("ffmpeg failed: %.300s", strings.TrimSpace(logged[1]))
	}
	if exit == nil {
		return nil
	}
	log = strings.TrimSpace(log)
	if log != "" {
		return fmt.Errorf("ffmpeg failed: %w: %.300s", exit, log)
	}
	return fmt.Errorf("ffmpeg failed: %w", exit)
}
