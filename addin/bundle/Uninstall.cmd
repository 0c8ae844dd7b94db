@echo off
setlocal
rem The installed copy of this file removes its own folder, and the zip's copy the usual one.
set "home=%~dp0"
set "home=%home:~0,-1%"
if not exist "%home%\python\installer.py" set "home=%LOCALAPPDATA%\Programs\scenpick"
if not exist "%home%\python\installer.py" goto absent
cd /d "%LOCALAPPDATA%"
"%home%\python\python.exe" "%home%\python\installer.py" uninstall
if errorlevel 1 goto failed
rem One line, since it may remove this very file. That leaves the folder first, in case it is held open.
move /y "%home%\Uninstall.cmd" "%home%.removed" >nul & del "%home%.removed" & rmdir /s /q "%home%" & echo scenpick has been removed. Your workbooks stay. & pause & exit /b 0

:absent
echo scenpick is not installed in its usual folder.
echo If you chose another, double-click Uninstall.cmd there.
pause
exit /b 0

:failed
pause
exit /b 1
