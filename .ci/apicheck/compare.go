package main

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/exp/apidiff"
)

// change is an incompatible one.
type change struct {
	message string
	// names are what a changelog may call it, such as "Index.Words" and "index.Index.Words".
	names []string
}

func breaks(released, current api) (broken []change) {
	for path, old := range released {
		if current[path] == nil {
			broken = append(broken, change{path + ": removed", []string{path}})
			continue
		}
		for _, message := range packageBreaks(old, current[path]) {
			name := subject(message)
			broken = append(broken, change{path + ": " + message, []string{name, old.Name() + "." + name}})
		}
	}
	return broken
}

// subject turns a message such as "(*Index).Words: removed" into "Index.Words".
func subject(message string) string {
	name, _, _ := strings.Cut(message, ": ")
	name, _, _ = strings.Cut(name, ", method set of ")
	return strings.NewReplacer("(", "", "*", "", ")", "").Replace(name)
}

// unnamed describes the changes of which notes have no name in backticks.
func unnamed(changes []change, notes string) (messages []string) {
	for _, c := range changes {
		if !slices.ContainsFunc(c.names, func(name string) bool { return strings.Contains(notes, "`"+name+"`") }) {
			messages = append(messages, fmt.Sprintf("%s (name it as `%s`)", c.message, c.names[0]))
		}
	}
	slices.Sort(messages)
	return messages
}

// packageBreaks corrects apidiff, which knows another package's type only by its name. For
// an alias of an internal type it would refuse a harmless move, and miss a lost field.
func packageBreaks(old, current *types.Package) []string {
	messages := incompatible(old, current)
	for _, name := range old.Scope().Names() {
		was, is := namedType(old, name), namedType(current, name)
		if !token.IsExported(name) || was == nil || is == nil || !isInternal(was.Obj().Pkg().Path()) {
			continue
		}
		messages = slices.DeleteFunc(messages, func(m string) bool { return strings.HasPrefix(m, name+": changed from ") })
		messages = append(messages, incompatible(declaring(name, was), declaring(name, is))...)
	}
	return messages
}

func incompatible(old, current *types.Package) (messages []string) {
	for _, c := range apidiff.Changes(old, current).Changes {
		// That constant is there to tell a program which format it writes.
		if !c.Compatible && !strings.HasPrefix(c.Message, "FormatVersion: value changed") {
			messages = append(messages, c.Message)
		}
	}
	return messages
}

// namedType returns the type that a name declares or is an alias of, or nil. The
// predeclared error belongs to no package, and does not count.
func namedType(p *types.Package, name string) *types.Named {
	if declared, ok := p.Scope().Lookup(name).(*types.TypeName); ok {
		if named, ok := types.Unalias(declared.Type()).(*types.Named); ok && named.Obj().Pkg() != nil {
			return named
		}
	}
	return nil
}

// declaring returns a package whose only type has that name, and the fields and methods of model.
func declaring(name string, model *types.Named) *types.Package {
	p := types.NewPackage("alias", "alias")
	declared := types.NewTypeName(token.NoPos, p, name, nil)
	named := types.NewNamed(declared, model.Underlying(), nil)
	for method := range model.Methods() {
		signature, receiver := method.Signature(), types.Type(named)
		if _, isPointer := signature.Recv().Type().(*types.Pointer); isPointer {
			receiver = types.NewPointer(named)
		}
		named.AddMethod(types.NewFunc(token.NoPos, p, method.Name(), types.NewSignatureType(
			types.NewParam(token.NoPos, p, "", receiver), nil, nil, signature.Params(), signature.Results(), signature.Variadic())))
	}
	p.Scope().Insert(declared)
	return p
}
