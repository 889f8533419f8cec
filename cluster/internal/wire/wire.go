// Package wire copies plain data exactly between two processes of one program.
//
// An answer must be the same as on one machine, byte for byte. So unlike gob or JSON it
// keeps unexported fields, invalid UTF-8, and the difference between nil and empty. It
// sends no types: both sides must have the same, which Shape lets them check.
package wire

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
)

// Append appends the encoding of a value. An interface in it must be nil.
func Append(dst []byte, value any) ([]byte, error) {
	e := encoder{data: dst}
	e.value(reflect.ValueOf(value))
	return e.data, e.err
}

type encoder struct {
	data []byte
	err  error
}

func (e *encoder) number(n uint64) { e.data = binary.AppendUvarint(e.data, n) }

func (e *encoder) flag(set bool) bool {
	if e.data = append(e.data, 0); set {
		e.data[len(e.data)-1] = 1
	}
	return set
}

func (e *encoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		e.data = binary.AppendVarint(e.data, v.Int())
	case v.CanUint():
		e.number(v.Uint())
	case v.CanFloat():
		e.number(math.Float64bits(v.Float()))
	case kind == reflect.Bool:
		e.flag(v.Bool())
	case kind == reflect.String:
		e.number(uint64(v.Len()))
		e.data = append(e.data, v.String()...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			e.value(v.Field(i))
		}
	case kind == reflect.Array:
		e.elements(v)
	case e.flag(!v.IsNil()):
		e.referent(v)
	}
}

func (e *encoder) referent(v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer:
		e.value(v.Elem())
	case reflect.Slice:
		e.number(uint64(v.Len()))
		e.elements(v)
	case reflect.Map:
		e.number(uint64(v.Len()))
		for entry := v.MapRange(); entry.Next(); {
			e.value(entry.Key())
			e.value(entry.Value())
		}
	default:
		e.err = fmt.Errorf("a %s is not plain data", v.Type())
	}
}

func isBytes(v reflect.Value) bool {
	return v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8
}

func (e *encoder) elements(v reflect.Value) {
	if isBytes(v) {
		e.data = append(e.data, v.Bytes()...)
		return
	}
	for i := range v.Len() {
		e.value(v.Index(i))
	}
}

var errMalformed = errors.New("a malformed message")

// Decode fills in the zero value that into points to. Its byte slices share data's memory.
func Decode(data []byte, into any) error {
	d := decoder{data: data}
	if d.value(reflect.ValueOf(into).Elem()); d.failed || len(d.data) > 0 {
		return errMalformed
	}
	return nil
}

type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) number() uint64 {
	n, width := binary.Uvarint(d.data)
	if width <= 0 {
		d.data, d.failed = nil, true
		return 0
	}
	d.data = d.data[width:]
	return n
}

// length allows a byte for each element, which bounds what a bad message can allocate.
func (d *decoder) length() int {
	n := d.number()
	if n > uint64(len(d.data)) {
		d.data, d.failed = nil, true
		return 0
	}
	return int(n)
}

func (d *decoder) bytes() (taken []byte) {
	n := d.length()
	taken, d.data = d.data[:n:n], d.data[n:]
	return taken
}

func (d *decoder) value(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanInt():
		n := d.number()
		v.SetInt(int64(n>>1) ^ -int64(n&1))
	case v.CanUint():
		v.SetUint(d.number())
	case v.CanFloat():
		v.SetFloat(math.Float64frombits(d.number()))
	case kind == reflect.Bool:
		v.SetBool(d.number() != 0)
	case kind == reflect.String:
		v.SetString(string(d.bytes()))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			field := v.Field(i)
			if !field.CanSet() {
				field = reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem()
			}
			d.value(field)
		}
	case kind == reflect.Array:
		d.elements(v)
	case d.number() != 0:
		d.referent(v)
	}
}

func (d *decoder) referent(v reflect.Value) {
	switch t := v.Type(); {
	case isBytes(v):
		v.SetBytes(d.bytes())
	case t.Kind() == reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		d.value(v.Elem())
	case t.Kind() == reflect.Slice:
		n := d.length()
		v.Set(reflect.MakeSlice(t, n, n))
		d.elements(v)
	case t.Kind() == reflect.Map:
		n := d.length()
		v.Set(reflect.MakeMapWithSize(t, n))
		for range n {
			key, value := reflect.New(t.Key()).Elem(), reflect.New(t.Elem()).Elem()
			d.value(key)
			d.value(value)
			v.SetMapIndex(key, value)
		}
	default:
		d.failed = true
	}
}

func (d *decoder) elements(v reflect.Value) {
	for i := range v.Len() {
		d.value(v.Index(i))
	}
}

// Shape describes a type down to its last field.
func Shape(t reflect.Type) string { return shape(t, nil) }

func shape(t reflect.Type, outer []reflect.Type) string {
	if slices.Contains(outer, t) {
		return t.String()
	}
	parts := []string{t.String(), t.Kind().String()}
	switch outer = append(outer, t); t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			parts = append(parts, field.Name, shape(field.Type, outer))
		}
	case reflect.Map:
		parts = append(parts, shape(t.Key(), outer), shape(t.Elem(), outer))
	case reflect.Array, reflect.Pointer, reflect.Slice:
		parts = append(parts, shape(t.Elem(), outer))
	}
	return "(" + strings.Join(parts, " ") + ")"
}
