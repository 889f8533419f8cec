package bucket

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	// lockKey is held while a conditional write compares and renames.
	lockKey      = Scratch + "lock"
	lockPatience = 30 * time.Second
)

// folder is a bucket whose objects are files.
type folder string

// Folder returns the folder that a bucket is in, if it is in one.
func Folder(b Bucket) (dir string, ok bool) {
	f, ok := b.(folder)
	return string(f), ok
}

func (f folder) String() string { return string(f) }

func (f folder) path(key string) string { return filepath.Join(string(f), filepath.FromSlash(key)) }

// failed is for an error in reading.
func (f folder) failed(key string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return named(f, key, ErrNotFound)
	}
	return err
}

func versionOf(data []byte) Version { return Version(fmt.Sprintf("%x", sha256.Sum256(data))) }

func (f folder) Get(ctx context.Context, key string, offset int64) (io.ReadCloser, error) {
	file, err := os.Open(f.path(key))
	if err != nil {
		return nil, f.failed(key, err)
	}
	if _, err := file.Seek(offset, io.SeekStart); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return struct {
		io.Reader
		io.Closer
	}{cancellable{ctx, file}, file}, nil
}

type cancellable struct {
	ctx  context.Context
	from io.Reader
}

func (c cancellable) Read(buffer []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.from.Read(buffer)
}

func (f folder) Load(_ context.Context, key string, known Version) ([]byte, Version, error) {
	data, err := os.ReadFile(f.path(key))
	if err != nil {
		return nil, "", f.failed(key, err)
	}
	version := versionOf(data)
	if version == known {
		return nil, known, ErrUnchanged
	}
	return data, version, nil
}

func (f folder) Stat(_ context.Context, key string) (Object, error) {
	info, err := os.Stat(f.path(key))
	if err == nil && info.IsDir() {
		err = fs.ErrNotExist
	}
	if err != nil {
		return Object{}, f.failed(key, err)
	}
	return Object{key, info.Size(), info.ModTime(), ""}, nil
}

func (f folder) Put(ctx context.Context, key string, data io.ReaderAt, size int64) error {
	return f.write(ctx, key, io.NewSectionReader(data, 0, size), func(draft string) error {
		return os.Rename(draft, f.path(key))
	})
}

func (f folder) Replace(ctx context.Context, key string, data []byte, old Version) (Version, error) {
	return versionOf(data), f.write(ctx, key, io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), func(draft string) error {
		ctx, cancel := context.WithTimeout(ctx, lockPatience)
		defer cancel()
		lock := flock.New(f.path(lockKey), flock.SetPermissions(0o666))
		if _, err := lock.TryLockContext(ctx, 2*time.Millisecond); err != nil {
			return fmt.Errorf("waiting for %s: %w", lock.Path(), err)
		}
		defer func() { _ = lock.Unlock() }() // the write stands
		return f.swap(ctx, key, draft, old)
	})
}

// swap renames a draft to key, if that is at the old version. A lock may not reach other
// machines, as on NFS with nolock, so it only spares writers a second try. Each writer gives
// its draft a name that claims the key, and removes all other claims before it compares.
// Of two at once, the later to claim finds the other's claim, or else its write.
func (f folder) swap(ctx context.Context, key, draft string, old Version) error {
	claims := Scratch + "claim-" + string(versionOf([]byte(key)))[:16] + "-"
	own := claims + rand.Text()
	if err := os.Rename(draft, f.path(own)); err != nil {
		return err
	}
	defer func() { _ = os.Remove(f.path(own)) }() // gone already if all went well
	for claim, err := range f.List(ctx, claims) {
		if err == nil && claim.Key != own {
			err = f.Delete(ctx, claim.Key)
		}
		if err != nil {
			return err
		}
	}
	_, current, err := f.Load(ctx, key, "")
	if err != nil && !errors.Is(err, ErrNotFound) {
		return err
	}
	if current != old {
		return ErrConflict
	}
	if err = os.Rename(f.path(own), f.path(key)); errors.Is(err, fs.ErrNotExist) {
		return ErrConflict
	}
	return err
}

// write makes a durable draft, which publish gives its name.
func (f folder) write(ctx context.Context, key string, data *io.SectionReader, publish func(draft string) error) (err error) {
	defer func() { err = named(f, key, err) }()
	draft, dir := f.path(Scratch+rand.Text()), filepath.Dir(f.path(key))
	if err := cmp.Or(makeFolder(filepath.Dir(draft)), makeFolder(dir)); err != nil {
		return err
	}
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft) }() // gone already if all went well
	_, err = io.CopyN(file, cancellable{ctx, data}, data.Size())
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := publish(draft); err != nil {
		return err
	}
	return syncFolder(dir)
}

// makeFolder is os.MkdirAll that outlasts a crash.
func makeFolder(dir string) error {
	_, err := os.Stat(dir)
	if !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := makeFolder(filepath.Dir(dir)); err != nil {
		return err
	}
	if err := os.Mkdir(dir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	return syncFolder(filepath.Dir(dir))
}

func syncFolder(dir string) error {
	file, err := os.Open(dir)
	if err != nil {
		return err
	}
	if runtime.GOOS != "windows" { // it cannot sync a folder
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}

func (f folder) List(ctx context.Context, prefix string) iter.Seq2[Object, error] {
	return func(yield func(Object, error) bool) {
		err := fs.WalkDir(os.DirFS(string(f)), path.Dir(prefix), func(key string, entry fs.DirEntry, err error) error {
			var info fs.FileInfo
			if err == nil && !entry.IsDir() && strings.HasPrefix(key, prefix) && key != lockKey {
				info, err = entry.Info()
			}
			if errors.Is(err, fs.ErrNotExist) {
				return nil // not made yet, or removed meanwhile
			}
			if info != nil && !yield(Object{key, info.Size(), info.ModTime(), ""}, nil) {
				return fs.SkipAll
			}
			return cmp.Or(err, ctx.Err())
		})
		if err != nil {
			yield(Object{}, named(f, prefix, err))
		}
	}
}

func (f folder) Delete(_ context.Context, key string) error {
	if err := os.Remove(f.path(key)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}
