@echo off
setlocal
if not exist "%~dp0python\python.exe" goto packed
"%~dp0python\python.exe" "%~dp0installer.py" install %1
set status=%errorlevel%
pause
exit /b %status%

:packed
echo The zip has not been extracted. Close this window, right-click the zip and choose Extract All.
echo Then double-click Install.cmd in the new folder.
pause
exit /b 1
