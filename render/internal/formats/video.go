package formats

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
)

// Codecs holds ffmpeg's arguments for each kind of video.
var Codecs = map[string][]string{
	".mp4":  {"-c:v", "libx264", "-crf", "16", "-movflags", "+faststart", "-f", "mp4"},
	".webm": {"-c:v", "libvpx-vp9", "-crf", "20", "-b:v", "0", "-row-mt", "1", "-cpu-used", "4", "-f", "webm"},
}

// FindFFmpeg says what to do if there is none.
func FindFFmpeg() (string, error) {
	program, err := exec.LookPath("ffmpeg")
	if err != nil {
		return "", errors.New("MP4 and WebM need ffmpeg, which is not installed (sudo apt-get install ffmpeg); .gif and .png need nothing")
	}
	return program, nil
}

// WriteVideo has ffmpeg write over a file, in the format of an extension.
func (f *Film) WriteVideo(ctx context.Context, path, extension string) error {
	program, err := FindFFmpeg()
	if err != nil {
		return err
	}
	// Players need even sides, and assume BT.709. The prefix keeps any name a file's.
	cmd := exec.CommandContext(ctx, program, slices.Concat([]string{
		"-v", "error", "-y", "-f", "image2pipe", "-c:v", "png", "-framerate", fmt.Sprint(f.FPS), "-i", "pipe:0",
		"-vf", "scale=ceil(iw/2)*2:ceil(ih/2)*2:out_color_matrix=bt709,format=yuv420p",
		"-colorspace", "bt709", "-color_primaries", "bt709", "-color_trc", "iec61966-2-1",
	}, Codecs[extension], []string{"file:" + path})...)
	var said bytes.Buffer
	cmd.Stderr = &said
	in, err := cmd.StdinPipe()
	if err = cmp.Or(err, cmd.Start()); err != nil {
		return err
	}
	for i := 0; err == nil && i < f.Frames; i++ {
		var frame []byte
		if frame, err = f.Frame(i); err == nil {
			_, err = in.Write(frame)
		}
	}
	err = cmp.Or(err, in.Close())
	if failed := cmd.Wait(); failed != nil && ctx.Err() == nil {
		return fmt.Errorf("ffmpeg failed: %w: %.300s", failed, bytes.TrimSpace(said.Bytes()))
	}
	return cmp.Or(ctx.Err(), err)
}
