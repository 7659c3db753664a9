from routing.old_names import keep_old_imports

keep_old_imports()
