# ISSAI holds the internals. Set ISSAI.program to use another copy of the command.
BindGlobal("ISSAI", rec(program := "@PROGRAM@"));
ReadPackage("issai", "json.g");
ReadPackage("issai", "call.g");
ReadPackage("issai", "functions.g");
