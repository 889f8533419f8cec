package corpus

import (
	"errors"
	"io"
)

const (
	// maxNesting counts layers of compression and archives: a .tar.gz has two.
	maxNesting = 16
	// maxRatio is far above prose, at 3 to 5, and logs, at 10 to 100.
	maxRatio = 500
	// maxWindow is the most memory that the zstd command grants a file by default.
	maxWindow = 128 << 20
	// memberCost is what a member counts for however small it is, so that nested
	// archives of empty files also reach the limit.
	memberCost = 4 << 10
)

// streamGrace is how far one stream may expand at any ratio. A whole file has
// twice that. Tests lower it.
var streamGrace int64 = 128 << 20

// maxDirectory bounds a zip archive's list of members, which is held in memory.
// It is room for about half a million. Tests lower it.
var maxDirectory int64 = 64 << 20

// These spell the limits out, since formatting them would slow every start.
var (
	errNesting   = errors.New("archives and compression are nested more than 16 deep")
	errExpansion = errors.New("expands to more than 500 times its size: unpack it first if it is genuine")
	errDirectory = errors.New("its list of members is larger than 64 MiB: unpack it first")
)

func expandsTooFar(packed, unpacked int64) bool {
	return unpacked > streamGrace && unpacked/maxRatio > packed
}

// A budget bounds all that comes out of one file, since layers that each stay
// within the limit multiply.
type budget struct {
	packed   int64 // the file's size, or what a pipe has given so far
	unpacked int64
}

func (b *budget) exhausted() bool {
	return (b.unpacked-2*streamGrace)/maxRatio > b.packed
}

// A counter adds the bytes read to a total.
type counter struct {
	r     io.Reader
	total *int64
}

func (c counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	*c.total += int64(n)
	return n, err
}

// A rationed reader fails once its allowance is spent.
type rationed struct {
	io.ReaderAt
	allowance int64
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.allowance -= int64(len(p)); r.allowance < 0 {
		return 0, errDirectory
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// An unpacker reads the output of a decompressor or an archive. It enforces the
// limits and the context, and words the errors for users.
type unpacker struct {
	w      *walker
	r      io.Reader
	format string
	// packed is the input that r has consumed.
	packed   *int64
	unpacked int64
	err      error // sticky, since not every decompressor repeats its own
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err != nil {
		return 0, u.err
	}
	if u.err = u.w.ctx.Err(); u.err != nil {
		return 0, u.err
	}
	n, err = u.r.Read(p)
	u.unpacked += int64(n)
	u.w.budget.unpacked += int64(n)
	if expandsTooFar(*u.packed, u.unpacked) || u.w.budget.exhausted() {
		u.err = errExpansion
	} else if u.err = err; err != nil && err != io.EOF {
		u.err = u.w.damaged(u.format, err)
	}
	return n, u.err
}

// A damage is a fault in compressed or archived data.
type damage struct {
	format string
	err    error
}

func (d damage) Error() string {
	if errors.Is(d.err, io.ErrUnexpectedEOF) {
		return "truncated " + d.format + " data"
	}
	return "damaged " + d.format + " data: " + d.err.Error()
}

func (d damage) Unwrap() error { return d.err }

// damaged blames a format for err, unless err comes from further out.
func (w *walker) damaged(format string, err error) error {
	if _, outer := errors.AsType[damage](err); outer || errors.Is(err, errExpansion) || w.ctx.Err() != nil {
		return err
	}
	return damage{format, err}
}
